#!/usr/bin/env bash
# Smaller Hap files: what shrink and the thorough packer save, and what they cost.
# usage: hap-size.sh [photo] [graphics] [repack] [speed] [unpack] [flicker] [plot]
#   PLOT  where to draw size against quality; build/hap-size.svg by default
. "$(dirname "$0")/lib.sh"

FORMATS=(hap hap_q hap_r)
GRAPHICS=(mandelbrot gradient-2 gradient-4)
PLOT=${PLOT:-$ROOT/build/hap-size.svg}

# graphic NAME: the path of lavfi's picture at 1080p. A gradient's name ends in its number of colours.
graphic() {
    local picture=$WORK/$1.png source=mandelbrot=s=1920x1080
    [[ $1 == mandelbrot ]] ||
        source=gradients=s=1920x1080:seed=7:n=${1#*-}:c0=0x1040C0:c1=0xF0A020:c2=0x20C080:c3=0xC02060
    [[ -f $picture ]] || ff -f lavfi -i "$source" -frames:v 1 -pix_fmt rgb24 -compression_level 1 "$picture"
    echo "$picture"
}

# score FORMAT LEVEL: the mean bits a pixel, PSNR and PSNR of 8x8 means, over the pictures that standard input names.
score() {
    local picture
    while IFS= read -r picture; do
        ff -i "$picture" -c:v hap -format "$1" -shrink "$2" "$WORK/coded.mov"
        echo "$(($(dimensions "$picture" | tr x '*'))) $("$HAP_SCORE" "$picture" "$WORK/coded.mov")"
    done | awk '{ bits += 8 * $2 / $1; psnr += $3; smooth += $4 } END { print bits / NR, psnr / NR, smooth / NR }'
}

# shrink_rows NAME LIST FORMAT LEVEL...
shrink_rows() {
    local bare=8 level bits psnr smooth plain
    [[ $3 != hap ]] || bare=4
    for level in 0 "${@:4}"; do
        read -r bits psnr smooth < <(score "$3" "$level" <"$2")
        ((level)) || plain=("$bits" "$psnr" "$smooth")
        row "$1" "$level" "$(calc "100 * $bits / $bare" %.1f%%)" "$(calc "100 * $bits / ${plain[0]}" %.1f%%)" \
            "$(calc "$psnr" %.2f) ($(calc "$psnr - ${plain[1]}" %+.2f))" \
            "$(calc "$smooth" %.2f) ($(calc "$smooth - ${plain[2]}" %+.2f))"
    done
}

shrink_table() { table "$1" Format Shrink 'Of the bare texture' 'Of the default' PSNR 'PSNR of 8x8 means'; }

photo_table() {
    local format
    shrink_table 'Hap shrinking: the photographs, on an ideal GPU'
    for format in "${FORMATS[@]}"; do shrink_rows "$format" "$WORK/photos" "$format" 40 50 70; done
}

# The gradient of 2 colours cannot be halved in hap: the smallest size that Snappy allows is 50.7% of its default size.
graphics_table() {
    local source format
    shrink_table 'Hap shrinking: graphics at 1080p, on an ideal GPU'
    for source in "${GRAPHICS[@]}"; do
        graphic "$source" >"$WORK/list"
        for format in "${FORMATS[@]}"; do shrink_rows "$source, $format" "$WORK/list" "$format" 50 65; done
    done
}

# No packer with offsets up to 65,535 can do much better. Trying every offset at every byte, which this script does
# not do, saves at most 1.5 points more on the gradients and 3.5 on the mandelbrot.
repack_table() {
    local source format times size
    table "hap_repack=effort=best on stock's files at 1080p, one thread" \
        Picture "Stock's size" 'Smaller by' 'Smallest that Snappy allows' "Time, to libsnappy's"
    for source in "${GRAPHICS[@]}"; do
        ff -i "$(graphic "$source")" -c:v rawvideo "$WORK/source.nut"
        for format in hap hap_q; do
            stock_ff -i "$WORK/source.nut" -c:v hap -format "$format" "$WORK/stock.mov"
            ff -i "$WORK/stock.mov" -c copy -f rawvideo "$WORK/frame"
            ff -i "$WORK/stock.mov" -c copy -bsf:v hap_repack=effort=best -f rawvideo "$WORK/best"
            ff -i "$WORK/stock.mov" -c copy -bsf:v hap_repack=compressor=none -f rawvideo "$WORK/bare"
            read -ra times < <("$SNAPPY_RATE" "$WORK/frame" 1920x1080 pack)
            size=$(size_of "$WORK/frame")
            # The longest copy takes 3 bytes for 64.
            row "$source, $format" "$size" "$(calc "100 - 100 * $(size_of "$WORK/best") / $size" %.1f%%)" \
                "$(($(size_of "$WORK/bare") * 3 / 64))" "$(calc "${times[2]} / ${times[1]}" %.0f)"
        done
    done
}

# A repeated picture would be still, so each run encodes it once.
speed_table() {
    local ours stock pair run
    ours=$(program hap_encode_rate) stock=$(program hap_encode_rate "$STOCK_BUILD")
    ff -i "$(mosaic 1920 1080)" -pix_fmt rgba -f rawvideo "$WORK/picture.rgba"
    table 'Hap shrinking of the photographs at 1080p: encoder alone, one thread' Format Ours "Stock's format" "Stock's" Ratio
    for pair in hap:hap hap_alpha:hap_alpha hap_q:hap_q hap_r:hap_q; do
        for ((run = 0; run < RUNS; run++)); do
            "$ours" "$WORK/picture.rgba" 1920x1080 1 "format=${pair%:*}:shrink=40" >&3
            "$stock" "$WORK/picture.rgba" 1920x1080 3 "format=${pair#*:}" >&4
        done 3>"$WORK/ours" 4>"$WORK/theirs"
        set -- "$(median <"$WORK/ours")" "$(median <"$WORK/theirs")"
        row "${pair%:*}" "$(calc "$1" %.1f) Mpx/s" "${pair#*:}" "$(calc "$2" %.1f) Mpx/s" "$(calc "$1 / $2" %.2f)"
    done
}

# unpack_time PICTURE FORMAT LEVEL: libsnappy's microseconds, or nothing for a stored frame.
unpack_time() {
    ff -i "$1" -c:v hap -format "$2" -shrink "$3" -f rawvideo "$WORK/frame"
    [[ $(od -An -tx1 -j 3 -N 1 "$WORK/frame") != *b? ]] || "$SNAPPY_RATE" "$WORK/frame" "$(dimensions "$1")"
}

# The default hap and hap_r photographs are nearly all literals, which Snappy merely copies, so shrinking slows them.
unpack_table() {
    local name picture format plain level cells
    table "libsnappy's time to unpack a frame at 1080p" Picture Default 'Shrink 40' 'Shrink 50'
    for name in photographs "${GRAPHICS[@]}"; do
        if [[ $name == photographs ]]; then picture=$(mosaic 1920 1080); else picture=$(graphic "$name"); fi
        for format in "${FORMATS[@]}"; do
            plain=$(unpack_time "$picture" "$format" 0)
            [[ $plain ]] || continue
            cells=()
            for level in 40 50; do
                cells+=("$(calc "$(unpack_time "$picture" "$format" "$level") / $plain" '%.2f times')")
            done
            row "$name, $format" "$(calc "$plain / 1000" '%.2f ms')" "${cells[@]}"
        done
    done
}

# changed_samples FILE: from each of its 10 frames to the next, below the first 128 rows.
changed_samples() {
    local frame_size
    ff -i "$1" -vf format=rgb24,crop=iw:ih-128:0:128 -f rawvideo "$WORK/still.rgb"
    frame_size=$(($(size_of "$WORK/still.rgb") / 10))
    { cmp -l -n $((9 * frame_size)) "$WORK/still.rgb" "$WORK/still.rgb" 0 "$frame_size" || (($? == 1)); } | wc -l
}

flicker_table() {
    local format options limit cells
    table 'Hap shrinking: samples that change in the still part of 10 frames' Format 'Shrink 50' 'A limit of 70% of the size'
    ff -loop 1 -i "$(sed -n 1p "$WORK/photos")" -f lavfi -i testsrc2=s=256x128 \
        -lavfi '[0]format=gbrp[still];[still][1]overlay=x=13*n:format=gbrp' -frames:v 10 -pix_fmt rgb24 -c:v rawvideo "$WORK/clip.nut"
    for format in "${FORMATS[@]}"; do
        ff -i "$WORK/clip.nut" -c:v hap -format "$format" "$WORK/coded.mov"
        limit=$(($(size_of "$WORK/coded.mov") * 8 * 25 * 7 / 100)) cells=()
        for options in "-shrink=50" "-rate_limit=$limit"; do
            ff -i "$WORK/clip.nut" -c:v hap -format "$format" "${options%=*}" "${options#*=}" "$WORK/coded.mov"
            cells+=("$(changed_samples "$WORK/coded.mov")")
        done
        row "$format" "${cells[@]}"
    done
}

# plot_points TITLE LIST COLUMN: the column is 2 for PSNR, and 3 for that of 8x8 means.
plot_points() {
    local format level
    for format in "${FORMATS[@]}"; do
        for level in 0 20 30 40 50 60 70 80 90 100; do
            score "$format" "$level" <"$2" |
                awk -v OFS='\t' -v column="$3" -v name="$1\t$format\t$level" '{ print name, 100 * $1 / 8, $column }'
        done
    done
}

plot_table() {
    graphic mandelbrot >"$WORK/list"
    {
        plot_points 'Photographs: PSNR' "$WORK/photos" 2
        plot_points 'Mandelbrot: PSNR of 8x8 means, which shows bands' "$WORK/list" 3
    } | awk -f "$(dirname "$0")/size-plot.awk" >"$PLOT"
    printf '\nSize against quality is drawn in %s\n' "$PLOT"
}

photographs >"$WORK/photos"
HAP_SCORE=$(program hap_score)
(($#)) || set -- photo graphics repack speed unpack flicker plot
for part; do
    if [[ $part == repack || $part == unpack ]]; then
        if ! grep -q '^CONFIG_LIBSNAPPY=yes' "$ROOT/build/$BUILD/ffbuild/config.mak"; then
            say "Skipping $part: this build has no libsnappy"
            continue
        fi
        SNAPPY_RATE=$(program snappy_rate)
    fi
    "${part}_table"
done
