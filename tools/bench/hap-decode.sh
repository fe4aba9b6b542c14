#!/usr/bin/env bash
# Hap decoding: beside stock, beside plain stores, on two threads, and by size and length.
. "$(dirname "$0")/lib.sh"

FRAMES=60
declare -A NAMES=([hap]=Hap [hap_alpha]='Hap Alpha' [hap_q]='Hap Q')
FORMATS=(hap hap_alpha hap_q)

# make_clip SOURCE WIDTH HEIGHT FRAMES ENCODER_OPTION...: write $WORK/clip.mov with stock's encoder.
make_clip() {
    local input=(-f lavfi -i "testsrc2=s=$2x$3" -frames:v 4)
    [[ $1 == testsrc2 ]] || input=(-i "$(mosaic "$2" "$3")")
    ff "${input[@]}" -pix_fmt rgba -f rawvideo - |
        stock_ff -f rawvideo -pixel_format rgba -video_size "$2x$3" -i pipe: -c:v hap "${@:5}" "$WORK/once.mov"
    ff -stream_loop -1 -i "$WORK/once.mov" -c copy -frames:v "$4" "$WORK/clip.mov"
    sync "$WORK/clip.mov"
}

# decode FFMPEG INPUT_OPTION...
decode() { "$1" -nostdin -v error "${@:2}" -i "$WORK/clip.mov" -f null -; }

# rate_4k SECONDS
rate_4k() { calc "3840 * 2160 * $FRAMES / 1e6 / ($1)"; }

whole_command() {
    local source format times product=1
    compare_table 'Hap at 3840x2160 with Snappy: whole command, one thread'
    for source in photograph testsrc2; do
        for format in "${FORMATS[@]}"; do
            make_clip $source 3840 2160 $FRAMES -format "$format"
            times=$(race decode "$FFMPEG" -threads 1 -- decode "$STOCK_FFMPEG" -threads 1)
            compare "${NAMES[$format]}, $source" stock Mpx/s "$(rate_4k "${times% *}")" "$(rate_4k "${times#* }")"
            product=$(calc "$product * ${times#* } / ${times% *}")
        done
    done
    row 'Geometric mean' '' '' '' "$(calc "$product ^ (1 / 6)" %.2f)"

    # The first touch of the frame buffers is a large part of a short run.
    make_clip photograph 3840 2160 $((4 * FRAMES)) -format hap
    times=$(race decode "$FFMPEG" -threads 1 -- decode "$STOCK_FFMPEG" -threads 1)
    compare 'Hap, photograph, four times as long' stock Mpx/s \
        "$(rate_4k "${times% *} / 4")" "$(rate_4k "${times#* } / 4")"
}

decoder_alone() {
    local format rates
    compare_table 'Hap at 3840x2160, stored: decoder alone, one thread'
    for format in "${FORMATS[@]}"; do
        make_clip photograph 3840 2160 10 -format "$format" -compressor none
        rates=$("$(program decode_rate)" "$WORK/clip.mov")
        compare "${NAMES[$format]}" 'plain stores' Mpx/s "${rates% *}" "${rates#* }"
    done
}

# threads_row CHUNKS THREAD_TYPE
threads_row() {
    local times two one
    make_clip photograph 3840 2160 $FRAMES -format hap_q -chunks "$1"
    two=$("$(program decode_rate)" "$WORK/clip.mov" 2 "$2")
    one=$("$(program decode_rate)" "$WORK/clip.mov")
    compare "Chunks: $1, $2 threads, decoder alone" 'one thread' Mpx/s "${two% *}" "${one% *}"
    times=$(race decode "$FFMPEG" -threads 2 -thread_type "$2" -- decode "$FFMPEG" -threads 1)
    compare "Chunks: $1, $2 threads, whole command" 'one thread' Mpx/s \
        "$(rate_4k "${times% *}")" "$(rate_4k "${times#* }")"
}

# growth_row WIDTH HEIGHT FRAMES
growth_row() {
    local time
    make_clip photograph "$1" "$2" "$3" -format hap_q
    time=$(best_seconds decode "$FFMPEG" -threads 1)
    command time -f %M -o "$WORK/peak" "$FFMPEG" -nostdin -v error -threads 1 -i "$WORK/clip.mov" -f null -
    row "$1x$2" "$3" "$(calc "$time * 1e9 / ($1 * $2 * $3)" %.2f)" "$(($(<"$WORK/peak") / 1024))"
}

whole_command
decoder_alone
compare_table 'Hap Q at 3840x2160 with Snappy: two threads'
threads_row 1 frame
threads_row 8 slice
table 'Hap Q with Snappy by size and length: whole command, one thread' Size Frames 'ns a pixel' 'Peak MiB'
growth_row 1920 1080 $FRAMES
growth_row 1920 1080 $((10 * FRAMES))
growth_row 3840 2160 $FRAMES
growth_row 7680 4320 $FRAMES
