#!/usr/bin/env bash
# RPZA decoding on AArch64, in instructions executed. RPZA_MOVIE names a real movie to count too.
. "$(dirname "$0")/lib.sh"
. "$(dirname "$0")/count-lib.sh"

# count NAME FILE: its first five frames.
count() {
    local clip=$WORK/clip.mov width height frames blocks neon c stock
    ff -ignore_editlist 1 -i "$2" -map v -frames:v 5 -c copy "$clip"
    IFS=, read -r width height frames _ < <("$FFPROBE" -v error -show_entries stream=width,height,nb_frames -of csv=p=0 "$clip")
    blocks=$((((width + 3) / 4) * ((height + 3) / 4) * frames))
    neon=$(decoding_instructions "$ARM_BUILD" "$clip" "$blocks")
    c=$(decoding_instructions "$ARM_BUILD" "$clip" "$blocks" cpuflags=0)
    stock=$(decoding_instructions "$STOCK_ARM_BUILD" "$clip" "$blocks")
    row "$1" "$neon" "$c" "$stock" "$(calc "$neon / $stock" %.2f)"
}

need_arm_builds
# A pan, so that the encoder cannot skip the picture.
stock_ff -loop 1 -i "$(mosaic 768 512)" -vf 'crop=640:64:n*13:224+n*7' -frames:v 5 -c:v rpza "$WORK/photograph.mov"

table 'RPZA decoding on AArch64: instructions executed for each block, decoder alone' \
    Clip NEON 'Our C' Stock "NEON's share of stock's"
count Photograph "$WORK/photograph.mov"
[[ ! ${RPZA_MOVIE:-} ]] || count "$(basename "$RPZA_MOVIE")" "$RPZA_MOVIE"
