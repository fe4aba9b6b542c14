#!/usr/bin/env bash
# Hap decoding: the whole command and the decoder alone beside stock, then with threads, -ideal and other sizes.
. "$(dirname "$0")/lib.sh"

declare -A NAMES=([hap]=Hap [hap_alpha]='Hap Alpha' [hap_q]='Hap Q')
# Stock takes minutes over these clips at five runs.
RUNS=$((RUNS < 3 ? RUNS : 3))
our_rate=$(program decode_rate)
stock_rate=$(program decode_rate "$STOCK_BUILD")

# make_clip SOURCE WIDTH HEIGHT ENCODER_OPTION...: write 4 frames to $WORK/short.mov with stock's encoder.
make_clip() {
    local input=(-f lavfi -i "testsrc2=s=$2x$3" -frames:v 4)
    [[ $1 == testsrc2 ]] || input=(-i "$(mosaic "$2" "$3")")
    ff "${input[@]}" -pix_fmt rgba -f rawvideo - |
        stock_ff -f rawvideo -pixel_format rgba -video_size "$2x$3" -i pipe: -c:v hap "${@:4}" "$WORK/once.mov"
    ff -stream_loop -1 -i "$WORK/once.mov" -c copy -frames:v 4 "$WORK/short.mov"
}

# lengthen FRAMES: repeat those frames in $WORK/long.mov.
lengthen() {
    ff -stream_loop -1 -i "$WORK/short.mov" -c copy -frames:v "$1" "$WORK/long.mov"
    sync "$WORK/long.mov"
}

# decode FFMPEG
decode() { "$1" -nostdin -v error -threads 1 -i "$WORK/long.mov" -f null -; }

# race_decoders PROGRAM OPTIONS PROGRAM OPTIONS: the median rate of each on the short clip, taking turns.
race_decoders() {
    local run first_rates=() second_rates=()
    for ((run = 0; run < RUNS; run++)); do
        first_rates+=("$("$1" "$WORK/short.mov" "$2")")
        second_rates+=("$("$3" "$WORK/short.mov" "$4")")
    done
    echo "$(printf '%s\n' "${first_rates[@]}" | median) $(printf '%s\n' "${second_rates[@]}" | median)"
}

# stock_row SOURCE FORMAT FRAMES RUNS_OF_THE_COMMAND: also multiplies its ratios into the two products.
stock_row() {
    local times rates ours stock our_alone stock_alone
    make_clip "$1" 3840 2160 -format "$2"
    lengthen "$3"
    times=$(RUNS=$4 race decode "$FFMPEG" -- decode "$STOCK_FFMPEG")
    ours=$(calc "3840 * 2160 * $3 / 1e6 / ${times% *}")
    stock=$(calc "3840 * 2160 * $3 / 1e6 / ${times#* }")
    rates=$(race_decoders "$our_rate" '' "$stock_rate" '')
    our_alone=${rates% *} stock_alone=${rates#* }

    row "${NAMES[$2]}, $1" "$3" "$(calc "$ours" %.0f)" "$(calc "$stock" %.0f)" "$(calc "$ours / $stock" %.1f)" \
        "$(calc "$our_alone" %.0f)" "$(calc "$stock_alone" %.0f)" "$(calc "$our_alone / $stock_alone" %.1f)"
    command_product=$(calc "$command_product * $ours / $stock")
    alone_product=$(calc "$alone_product * $our_alone / $stock_alone")
}

# option_row WORK DECODER_OPTIONS ENCODER_OPTION...
option_row() {
    local rates
    make_clip photograph 3840 2160 "${@:3}"
    rates=$(race_decoders "$our_rate" "$2" "$our_rate" '')
    compare "$1" 'one thread, no option' Mpx/s "${rates% *}" "${rates#* }"
}

# growth_row WIDTH HEIGHT FRAMES
growth_row() {
    local time
    make_clip photograph "$1" "$2" -format hap_q
    lengthen "$3"
    time=$(typical_seconds decode "$FFMPEG")
    command time -f %M -o "$WORK/peak" "$FFMPEG" -nostdin -v error -threads 1 -i "$WORK/long.mov" -f null -
    row "$1x$2" "$3" "$(calc "$time * 1e9 / ($1 * $2 * $3)" %.2f)" "$(($(<"$WORK/peak") / 1024))"
}

# From about 4,300 Mpx/s, the decoder writes pixels as fast as memory takes them. Hap Alpha and Hap Q photographs wait
# for Snappy's many short copies. The first touch of each frame buffer weighs most on short clips, and is the cost that
# varies most between machines.
command_product=1 alone_product=1
table 'Hap decoding at 3840x2160 with Snappy, one thread, in Mpx/s' \
    Clip Frames 'Whole command' Stock Ratio 'Decoder alone' Stock Ratio
stock_row photograph hap 240 "$RUNS"
stock_row photograph hap_alpha 240 "$RUNS"
stock_row photograph hap_q 240 1 # stock needs half a minute
stock_row testsrc2 hap 60 "$RUNS"
stock_row testsrc2 hap_alpha 60 "$RUNS"
stock_row testsrc2 hap_q 60 "$RUNS"
row 'Geometric mean' '' '' '' "$(calc "$command_product ^ (1 / 6)" %.1f)" '' '' "$(calc "$alone_product ^ (1 / 6)" %.1f)"

compare_table 'Hap decoding of the photograph with options, decoder alone'
option_row 'Hap Q, 2 frame threads' threads=2:thread_type=frame -format hap_q
option_row 'Hap Q in 8 chunks, 2 slice threads' threads=2:thread_type=slice -format hap_q -chunks 8
option_row "Hap Q, \`-ideal 1\`" ideal=1 -format hap_q

table 'Hap Q decoding by size: whole command, one thread' Size Frames 'ns a pixel' 'Peak MiB'
growth_row 1920 1080 240
growth_row 4096 2160 60
growth_row 7680 4320 30
