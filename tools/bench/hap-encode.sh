#!/usr/bin/env bash
# The Hap encoder's quality and speed beside stock's. Hap HDR's are in hap-hdr.sh.
# usage: hap-encode.sh [color] [alpha] [ramp]
. "$(dirname "$0")/lib.sh"

WIDTH=3840 HEIGHT=2160
FORMATS=(hap hap_alpha hap_q hap_q_alpha hap_r)
PRESETS=(fast normal best)

size_of_picture() { "$FFPROBE" -v error -select_streams v:0 -show_entries stream=width,height -of csv=s=x:p=0 "$1"; }

# The format that stock is measured in: the same one, or else the nearest that it has.
stock_format() {
    case $1 in
    hap_q_alpha) echo hap_q ;;
    hap_r) echo hap ;;
    *) echo "$1" ;;
    esac
}

# encode COMMAND PICTURE OPTION...: write $WORK/coded.mov. Stock may be built without PNG.
encode() {
    ff -i "$2" -pix_fmt rgba -f rawvideo "$WORK/picture.rgba"
    "$1" -f rawvideo -pixel_format rgba -video_size "$(size_of_picture "$2")" -i "$WORK/picture.rgba" \
        -c:v hap "${@:3}" "$WORK/coded.mov"
}

# psnr FILTERS PICTURE: of $WORK/coded.mov, with both passed through the filters.
psnr() {
    ff -v info -i "$WORK/coded.mov" -i "$2" -lavfi "[0]$1[a];[1]$1[b];[a][b]psnr" -f null - 2>&1 |
        sed -n 's/.*PSNR.* average:\([^ ]*\).*/\1/p'
}

# mean_psnr LIST FILTERS COMMAND OPTION...: over the pictures that the file LIST names.
mean_psnr() {
    local picture
    while IFS= read -r picture; do
        encode "$3" "$picture" "${@:4}"
        psnr "$2" "$picture"
    done <"$1" | awk '{ sum += $1 } END { printf "%.2f dB", sum / NR }'
}

# encode_4k COMMAND FRAMES OPTION...: the frame is read once and repeated,
# since reading 33 MB takes longer than the fast preset does to encode it.
encode_4k() {
    "$1" -f rawvideo -pixel_format rgba -video_size "${WIDTH}x$HEIGHT" -framerate 1 -i "$WORK/4k.rgba" \
        -r "$2" -fps_mode cfr -threads 1 -c:v hap "${@:3}" -f null -
}

rate() { calc "$WIDTH * $HEIGHT * $1 / $2 / 1e6"; }

color_row() {
    local format=$1 preset=$2 peer frames stock_frames=6 times ours theirs
    peer=$(stock_format "$format")
    case $format-$preset in
    *-best | hap_r-normal) frames=2 ;;
    hap_r-fast) frames=6 ;;
    *-fast) frames=36 ;;
    *) frames=12 ;;
    esac
    times=$(race encode_4k ff "$frames" -format "$format" -preset "$preset" -- \
        encode_4k stock_ff "$stock_frames" -format "$peer")
    ours=$(rate "$frames" "${times% *}")
    theirs=$(rate "$stock_frames" "${times#* }")
    row "$format, $preset" "$(mean_psnr "$WORK/photos" format=rgb24 ff -format "$format" -preset "$preset")" \
        "$(calc "$ours" %.1f) Mpx/s" "$peer" "$(mean_psnr "$WORK/photos" format=rgb24 stock_ff -format "$peer")" \
        "$(calc "$theirs" %.1f) Mpx/s" "$(calc "$ours / $theirs" %.2f)"
}

color_table() {
    local format preset
    ff -i "$(mosaic "$WIDTH" "$HEIGHT")" -pix_fmt rgba -f rawvideo "$WORK/4k.rgba"
    table 'Hap encoding: RGB of the photographs, and one thread at 4K' \
        'Format, preset' PSNR Speed "Stock's format" "Stock's PSNR" "Stock's speed" Ratio
    for format in "${FORMATS[@]}"; do
        for preset in "${PRESETS[@]}"; do color_row "$format" "$preset"; done
    done
}

alpha_table() {
    local photo format preset count=0 cells filters=format=rgba,alphaextract
    while IFS= read -r photo; do
        count=$((count + 1))
        ff -i "$photo" -lavfi 'format=gbrp,split[c][g];[g]extractplanes=g[a];[c][a]alphamerge' \
            -pix_fmt rgba "$WORK/alpha$count.png"
        echo "$WORK/alpha$count.png"
    done <"$WORK/photos" >"$WORK/mattes"

    table "Hap encoding: PSNR of alpha, which holds each photograph's green" Format "${PRESETS[@]}"
    for format in hap_alpha hap_q_alpha hap_r; do
        cells=()
        for preset in "${PRESETS[@]}"; do
            cells+=("$(mean_psnr "$WORK/mattes" "$filters" ff -format "$format" -preset "$preset")")
        done
        row "$format" "${cells[@]}"
    done
    row "stock's hap_alpha" '' "$(mean_psnr "$WORK/mattes" "$filters" stock_ff -format hap_alpha)" ''
}

# mean_rgb PICTURE: three numbers.
mean_rgb() {
    ff -i "$1" -pix_fmt rgb24 -f rawvideo - | od -An -v -tu1 -w3 |
        awk '{ r += $1; g += $2; b += $3 } END { printf "%.6f %.6f %.6f\n", r / NR, g / NR, b / NR }'
}

# ramp_row NAME COMMAND FORMAT
ramp_row() {
    local ramp cells=()
    for ramp in "$WORK"/ramp-*.png; do
        encode "$2" "$ramp" -format "$3"
        cells+=("$(calc "$(psnr format=rgb24 "$ramp")" '%.2f dB')")
        cells+=("$(paste <(mean_rgb "$WORK/coded.mov") <(mean_rgb "$ramp") |
            awk '{ printf "%+.2f %+.2f %+.2f", $1 - $4, $2 - $5, $3 - $6 }')")
    done
    row "$1" "${cells[@]}"
}

ramp_table() {
    local size format
    for size in 0512x256 1920x1080; do
        ff -f lavfi -i "nullsrc=s=${size#0},format=gbrp,geq=r=255*X/W:g=255*Y/H:b=255-128*X/W-127*Y/H" \
            -frames:v 1 -pix_fmt rgb24 "$WORK/ramp-$size.png"
    done
    table 'Hap encoding: smooth colour ramps' Format 'PSNR, 512x256' 'Mean shift of R, G, B' \
        'PSNR, 1920x1080' 'Mean shift of R, G, B'
    for format in hap hap_q hap_r; do ramp_row "$format" ff "$format"; done
    for format in hap hap_q; do ramp_row "stock's $format" stock_ff "$format"; done
}

photographs >"$WORK/photos"
(($#)) || set -- color alpha ramp
for part; do "${part}_table"; done
