#!/usr/bin/env bash
# RPZA beside stock FFmpeg. RPZA_MOVIE names a real movie to measure too.
. "$(dirname "$0")/lib.sh"

# measure NAME FILE LOOPS
measure() {
    local long=$WORK/long.mov size megapixels ours stock
    ff -ignore_editlist 1 -stream_loop "$(($3 - 1))" -i "$2" -map v -c copy "$long"
    size=$("$FFPROBE" -v error -show_entries stream=width,height,nb_frames -of csv=p=0 "$long")
    megapixels=$(calc "${size//,/*} / 1e6")

    read -r ours stock < <(race ff -threads 1 -i "$long" -f null - -- stock_ff -threads 1 -i "$long" -f null -)
    compare "$1, whole command" stock Mpx/s "$(calc "$megapixels / $ours")" "$(calc "$megapixels / $stock")"

    ff -ignore_editlist 1 -i "$2" -map v -c copy "$WORK/once.mov"
    read -r ours _ < <("$our_rate" "$WORK/once.mov")
    read -r stock _ < <("$stock_rate" "$WORK/once.mov")
    compare "$1, decoder alone" stock Mpx/s "$ours" "$stock"
}

our_rate=$(program decode_rate)
stock_rate=$(program decode_rate "$STOCK_BUILD")

# A pan, so that the encoder cannot skip the picture.
stock_ff -loop 1 -i "$(mosaic 2048 1200)" -vf 'crop=1920:1080:n*13:n*7' -frames:v 5 -c:v rpza "$WORK/photograph.mov"

compare_table "RPZA decoding"
measure "1080p photograph" "$WORK/photograph.mov" 30
if [[ ${RPZA_MOVIE:-} ]]; then
    measure "$(basename "$RPZA_MOVIE")" "$RPZA_MOVIE" 200
else
    printf '\n%s\n' "No real movie was measured: RPZA_MOVIE is not set."
fi
