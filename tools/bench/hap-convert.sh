#!/usr/bin/env bash
# Whole conversions to Hap beside stock's, and what lets them scale: reused blocks and little serial work.
# usage: hap-convert.sh [conversion] [earlier] [reuse] [serial]
#   EARLIER  the ffmpeg of an earlier version of ours, to compare with
. "$(dirname "$0")/lib.sh"

SIZE=1920x1080 FRAMES=60

make_h264() {
    [[ $(ff -encoders) == *libx264* ]] || { say "Skipping H.264: this build has no libx264 to make the clip." && return 1; }
    [[ -f $WORK/h264.mp4 ]] || pan "$WORK/h264.mp4" $FRAMES yuv420p -c:v libx264 -preset fast -crf 18
}

# conversion_row NAME FILE FORMAT
conversion_row() {
    local command=(-i "$WORK/$2" -c:v hap -format "$3" -f mov /dev/null) times decoding
    times=$(race ff "${command[@]}" -- stock_ff "${command[@]}")
    decoding=$(typical_seconds ff -i "$WORK/$2" -f null -)
    row "$1 to $3" "$(calc "$FRAMES / ${times% *}" %.1f) frames/s" "$(calc "$FRAMES / ${times#* }" %.1f) frames/s" \
        "$(calc "${times#* } / ${times% *}" %.2f)" "$(calc "${times#* } / $decoding" %.1f)"
}

conversion_table() {
    table "Converting 1080p to Hap: whole command, $JOBS cores" Work Ours Stock Ratio 'Ratio if encoding were free'
    if make_h264; then
        conversion_row H.264 h264.mp4 hap
        conversion_row H.264 h264.mp4 hap_q
    fi
    pan "$WORK/prores.mov" $FRAMES yuv422p10 -c:v prores -profile:v 2
    conversion_row 'ProRes 422' prores.mov hap_q
}

# A third of the short clip's time passes before ffmpeg has its first frame, whatever the encoder.
earlier_table() {
    local format loops command cells
    [[ $EARLIER ]] || { say "Skipping earlier: set EARLIER to compare with an earlier version." && return; }
    make_h264 || return 0
    table "Converting 1080p H.264, times the earlier version: whole command, $JOBS cores" \
        Format "$FRAMES frames" "$((10 * FRAMES)) frames"
    for format in hap hap_q; do
        cells=()
        for loops in 0 9; do
            ff -stream_loop $loops -i "$WORK/h264.mp4" -c copy "$WORK/looped.mp4"
            command=(-i "$WORK/looped.mp4" -c:v hap -format "$format" -f mov /dev/null)
            cells+=("$(race ff "${command[@]}" -- earlier_ff "${command[@]}" | awk '{ printf "%.2f", $2 / $1 }')")
        done
        row "$format" "${cells[@]}"
    done
}

# encoder_alone FIELD PIXEL_FORMAT PERCENT LAYOUT OPTIONS: the median of one of encode_rate's figures.
encoder_alone() {
    local run picture=$WORK/picture.$2
    [[ -f $picture ]] || ff -i "$(mosaic "${SIZE%x*}" "${SIZE#*x}")" -pix_fmt "$2" -f rawvideo "$picture"
    for ((run = 0; run < RUNS; run++)); do
        "$encode_rate" "$picture" "$2" $SIZE $FRAMES "${@:3}" | cut -d' ' -f"$1"
    done | median
}

# The gain is limited by comparing the frames, which waits for memory, and by Snappy, which must pack again each
# 64 KiB piece that holds a changed block.
reuse_table() {
    local options pix_fmt all layout cells
    table 'A tenth of the blocks change: times the speed when all do; encoder alone, 1080p, one thread' \
        Work 'All change' 'In a box' 'In a column' Scattered
    for options in format=hap format=hap_q format=hap_q:compressor=none; do
        for pix_fmt in rgba yuv420p; do
            all=$(encoder_alone 1 $pix_fmt 100 box $options)
            cells=()
            for layout in box column scattered; do
                cells+=("$(calc "$(encoder_alone 1 $pix_fmt 10 $layout $options) / $all" %.1f)")
            done
            row "$options from $pix_fmt" "$(calc "$all" %.0f) Mpx/s" "${cells[@]}"
        done
    done
}

serial_table() {
    local options
    table "The encoder's serial share: 1080p from yuv420p, one chunk" Options 'Outside the shared jobs'
    for options in format=hap format=hap_q format=hap:preset=ultrafast; do
        row "$options" "$(encoder_alone 2 yuv420p 100 box $options)%"
    done
}

encode_rate=$(program encode_rate)
(($#)) || set -- conversion earlier reuse serial
for part; do "${part}_table"; done
