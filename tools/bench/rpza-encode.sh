#!/usr/bin/env bash
# The RPZA encoder beside stock FFmpeg's: quality, size and speed.
# CPU_FLAGS limits our instruction sets in the speed table, as in CPU_FLAGS=-avx512icl.
. "$(dirname "$0")/lib.sh"

SIZE=640x480 RATE=15 FRAMES=45

# score ENCODE_FUNCTION SOURCE OPTION...: the PSNR against 8-bit RGB, and the kB of a frame.
# Stock FFmpeg decodes. Its scaler widens five bits as v << 3 | v >> 2.
score() {
    "$1" -i "$2" -c:v rpza "${@:3}" "$WORK/out.mov"
    stock_ff -v info -i "$WORK/out.mov" -i "$2" -lavfi '[0]format=rgb24[a];[1]format=rgb24[b];[a][b]psnr' \
        -f null - 2>&1 | sed -n 's/.*PSNR.* average:\([^ ]*\).*/\1/p' | tr '\n' ' '
    "$FFPROBE" -v error -show_entries packet=size -of csv=p=0 "$WORK/out.mov" |
        awk '{ sum += $1 } END { print sum / NR / 1000 }'
}

# mean_score ENCODE_FUNCTION OPTION...: over $sources.
mean_score() {
    local source
    for source in "${sources[@]}"; do score "$1" "$source" "${@:2}"; done |
        awk '{ psnr += $1; size += $2 } END { printf "%.2f dB, %.1f kB", psnr / NR, size / NR }'
}

# quality_row NAME SOURCE...
quality_row() {
    local sources=("${@:2}")
    row "$1" "$(mean_score stock_ff)" "$(mean_score ff)" "$(mean_score ff -shrink 40)" \
        "$(mean_score ff -pix_fmt rgb555)"
}

# speed_row NAME SOURCE SIZE: the encoders take turns, so a busy spell hurts both.
speed_row() {
    local run ours=() stock=() ours_yuv=()
    ff -i "$2" -pix_fmt rgb555 -f rawvideo "$WORK/clip.rgb" -pix_fmt yuv420p -f rawvideo "$WORK/clip.yuv"
    for ((run = 0; run < RUNS; run++)); do
        stock+=("$("$stock_rate" "$WORK/clip.rgb" rgb555 "$3" '' +0)")
        ours+=("$("$our_rate" "$WORK/clip.rgb" rgb555 "$3" '' "${CPU_FLAGS:-+0}")")
        ours_yuv+=("$("$our_rate" "$WORK/clip.yuv" yuv420p "$3" '' "${CPU_FLAGS:-+0}")")
    done
    set -- "$1" "$(printf '%s\n' "${stock[@]}" | median)" "$(printf '%s\n' "${ours[@]}" | median)"
    row "$1" "$(calc "$2" %.0f)" "$(calc "$3" %.0f)" "$(calc "$3 / $2" %.1f)" \
        "$(calc "$(printf '%s\n' "${ours_yuv[@]}" | median)" %.0f)"
}

# make_clip NAME FILTERS: from the photographs.
make_clip() {
    ff -framerate $RATE -i "$(mosaic 1536 1024)" -filter_complex "loop=-1:1,$2" -frames:v $FRAMES \
        -pix_fmt rgb24 -c:v rawvideo "$WORK/$1.nut"
}

make_clip pan "crop=${SIZE/x/:}:400+n*5:250+n*2"
make_clip fade "crop=${SIZE/x/:}:820:20,fade=out:0:$((2 * FRAMES))"
# A made-up desktop: a window of text scrolls, and a pointer crosses a photograph.
ink='lt(mod(X,7),5)*lt(mod(Y,14),9)*gt(sin(floor(X/7)*9.1+floor(Y/14)*3.7),-0.8)*gt(sin(X*X*1.3+floor(Y/2)*X*0.7),0.1)'
make_clip screen "crop=200:150:900:200[photo];
    color=0x3A6EA5:s=$SIZE:r=$RATE,format=rgb24[desk];
    color=s=380x800:r=$RATE:d=0.01,format=gbrp,geq=r='250-220*$ink':g='250-220*$ink':b='245-160*$ink',
        loop=-1:1,crop=380:400:0:'7*max(n-15,0)'[text];
    color=white:s=9x14:r=$RATE,format=rgb24[pointer];
    [desk][photo]overlay=422:42:format=rgb[a];[a][text]overlay=21:42:format=rgb[b];
    [b][pointer]overlay=400+n*4:250-n*4:format=rgb"

mapfile -t photos < <(photographs)
table 'RPZA encoding: PSNR against the 8-bit source, and the size of a frame' \
    Source Stock Ours '-shrink 40' 'Ours from rgb555'
quality_row Photographs "${photos[@]}"
quality_row Pan "$WORK/pan.nut"
quality_row Fade "$WORK/fade.nut"
quality_row 'Screen recording' "$WORK/screen.nut"

our_rate=$(program rpza_encode_rate)
stock_rate=$(program rpza_encode_rate "$STOCK_BUILD")
for photo in "${photos[@]}"; do ff -i "$photo" -vf scale=768:512 -pix_fmt rgb24 -f rawvideo -; done >"$WORK/photos.rgb"
ff -stream_loop 4 -f rawvideo -pixel_format rgb24 -video_size 768x512 -i "$WORK/photos.rgb" -c copy "$WORK/photos.nut"

table 'RPZA encoding: Mpx/s of the encoder alone, in CPU time on one thread' \
    Source Stock Ours 'Times stock' 'Ours from yuv420p'
speed_row Photographs "$WORK/photos.nut" 768x512
speed_row Pan "$WORK/pan.nut" $SIZE
speed_row Fade "$WORK/fade.nut" $SIZE
speed_row 'Screen recording' "$WORK/screen.nut" $SIZE
