#!/usr/bin/env bash
# The Hap encoder's picture as GPUs show it, beside stock's. tests/api/gpu_model.h defines the figures.
# usage: hap-quality.sh [photo] [yuv] [synthetic] [alpha]
# Bias is the largest mean error of a colour in any picture, in 8-bit steps. A simple GPU is one with 8-bit texels.
# CORPUS/synthetic/*.png, if there are any, take the place of the made-up pictures that have their names.
. "$(dirname "$0")/lib.sh"

# The fields that hap_score prints.
SIZE=1 PSNR=2 SMOOTH=3 ALPHA=4 BIAS=5 TEXEL8_PSNR=6 TEXEL8_SMOOTH=7 TEXEL8_ALPHA=8 FFMPEG_PSNR=10
# How pictures are handed to the encoders, uncompressed since stock may lack PNG.
SOURCE_OPTIONS=()
EXACT_SCALER=(-sws_flags accurate_rnd+full_chroma_int+bicubic)

# score_each COMMAND OPTION...: a line of scores for each picture that standard input names.
score_each() {
    local picture
    while IFS= read -r picture; do
        ff -i "$picture" "${SOURCE_OPTIONS[@]}" -c:v rawvideo "$WORK/source.nut"
        "$1" -i "$WORK/source.nut" -c:v hap "${@:2}" "$WORK/coded.mov"
        "$HAP_SCORE" "$picture" "$WORK/coded.mov"
    done
}

# score COMMAND OPTION...: set SCORES to the means over the pictures of standard input, but the worst of the biases.
score() {
    local line
    line=$(score_each "$@" | awk -v bias=$BIAS '
        { for (i = 1; i <= NF; i++) sum[i] += $i; if ($bias > worst) worst = $bias; fields = NF }
        END { for (i = 1; i <= fields; i++) printf " %.2f", i == bias ? worst : sum[i] / NR }')
    read -ra SCORES <<<"-$line"
}

# color_row NAME COMMAND OPTION...: over the pictures that $WORK/list names.
color_row() {
    score "${@:2}" <"$WORK/list"
    row "$1" "${SCORES[PSNR]}" "${SCORES[SMOOTH]}" "${SCORES[BIAS]}" "${SCORES[TEXEL8_PSNR]}" \
        "${SCORES[TEXEL8_SMOOTH]}" "${SCORES[FFMPEG_PSNR]}" "$(calc "${SCORES[SIZE]} / 1000" %.1f)"
}

color_table() { table "$1" Work PSNR Smooth Bias 'PSNR, simple GPU' 'Smooth, simple GPU' 'PSNR, FFmpeg' kB; }

photo_table() {
    local format preset
    photographs >"$WORK/list"
    color_table 'Hap encoding: the photographs, from RGB'
    for format in hap hap_q hap_r; do
        for preset in ultrafast fast normal best; do
            color_row "$format, $preset" ff -format $format -preset $preset
        done
        [[ $format == hap_r ]] || color_row "stock's $format" stock_ff -format $format
    done
}

yuv_table() {
    local pixels format SOURCE_OPTIONS
    photographs >"$WORK/list"
    color_table 'Hap encoding: the photographs by way of YUV, against the RGB originals'
    for pixels in yuv420p yuv422p10le; do
        SOURCE_OPTIONS=("${EXACT_SCALER[@]}" -pix_fmt "$pixels")
        for format in hap hap_q; do
            color_row "$pixels to $format" ff -format $format
            color_row "through the most exact scaler" ff "${EXACT_SCALER[@]}" -pix_fmt rgba -format $format
            color_row "stock's" stock_ff -format $format
        done
    done
}

# made_up NAME: the path of a synthetic picture.
made_up() {
    local picture=$WORK/$1.png blank=nullsrc=s=480x272 graph noise='mod(9e4*sin(floor(X/4)*12.9+floor(Y/4)*78.2'
    local matte='clip(900*sin(X/29)*sin(Y/23),0,255)' shade='128+90*sin(X/17+Y/31' junk='255*random(0)'
    if [[ $CORPUS && -f $CORPUS/synthetic/$1.png ]]; then
        echo "$CORPUS/synthetic/$1.png"
        return
    fi
    case $1 in
    sky-16bit) graph="$blank,format=gbrp16,geq=r=257*(80+40*X/W):g=257*(150-30*X/W):b=257*(205-35*X/W+15*Y/H)" ;;
    dark-16bit) graph="$blank,format=gbrp16,geq=r=257*(2+20*X/W):g=257*(3+18*X/W-2*Y/H):b=257*(25-8*X/W-9*Y/H)" ;;
    ramp) graph="$blank,format=gbrp,geq=r=255*X/W:g=255*Y/H:b=255-128*X/W-127*Y/H" ;;
    flat) graph="$blank,format=gbrp,geq=r='$noise),256)':g='$noise+1),256)':b='$noise+2),256)'" ;;
    graphics) graph=testsrc2=s=480x272,format=rgb24 ;;
    mandelbrot) graph=mandelbrot=s=960x540,format=rgb24 ;;
    cutout-clean) graph="$blank,format=gbrap,geq=r='$shade)':g='$shade+1)':b='$shade+3)':a='$matte'" ;;
    cutout-junk)
        graph="$blank,format=gbrap,geq=r='if(gte($matte,1),$shade),$junk)':g='if(gte($matte,1),$shade+1),$junk)'"
        graph+=":b='if(gte($matte,1),$shade+3),$junk)':a='$matte'"
        ;;
    esac
    ff -f lavfi -i "$graph" -frames:v 1 "$picture"
    echo "$picture"
}

synthetic_table() {
    local name format
    color_table 'Hap encoding: gradients, flat colours and graphics'
    for name in sky-16bit dark-16bit ramp flat graphics mandelbrot; do
        made_up $name >"$WORK/list"
        for format in hap hap_q; do
            color_row "$name, $format" ff -format $format
            color_row "stock's" stock_ff -format $format
        done
        color_row "$name, hap_r" ff -format hap_r
        [[ $name != graphics && $name != mandelbrot ]] || color_row 'with best' ff -format hap_r -preset best
    done
}

# alpha_row NAME COMMAND OPTION...
alpha_row() {
    local junk
    score "${@:2}" <<<"$JUNK"
    junk=${SCORES[PSNR]}
    score "${@:2}" <<<"$CLEAN"
    row "$1" "${SCORES[PSNR]}" "$junk" "${SCORES[ALPHA]}" "${SCORES[TEXEL8_PSNR]}" "${SCORES[TEXEL8_ALPHA]}"
}

alpha_table() {
    local format preset
    CLEAN=$(made_up cutout-clean) JUNK=$(made_up cutout-junk)
    table 'Hap encoding: a cut-out, with its colours multiplied by alpha' \
        Work PSNR 'PSNR, junk under alpha 0' 'Alpha' 'PSNR, simple GPU' 'Alpha, simple GPU'
    for format in hap_alpha hap_q_alpha hap_r; do
        for preset in fast normal best; do alpha_row "$format, $preset" ff -format $format -preset $preset; done
    done
    alpha_row "stock's hap_alpha" stock_ff -format hap_alpha
}

HAP_SCORE=$(program hap_score)
(($#)) || set -- photo yuv synthetic alpha
for part; do "${part}_table"; done
