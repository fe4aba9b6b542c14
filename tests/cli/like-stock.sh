#!/usr/bin/env bash
# Random ordinary commands give what stock FFmpeg gives: the same bytes, or for Hap and RPZA the same picture or a
# finer one.
# SEED chooses the commands, and COUNT says how many of each kind are run.
. "$(dirname "$0")/lib.sh"

# The most code values by which an 8x8 mean of a finer picture may differ.
TOLERANCE=10

FILTERS=(null scale=64:48 scale=192:144 crop=iw/2:ih/2 hflip vflip transpose fps=50 setsar=1 setpts=PTS-STARTPTS
    fade=out:0:4 pad=iw+32:ih+32:16:16:red pad=iw+32:ih+32:16:16:black@0 lut=c0=0 lutrgb=g=val/2 yadif
    format=rgba format=yuv444p format=gray setparams=range=pc setparams=colorspace=bt709
    scale=in_color_matrix=bt709 scale=in_range=pc 'scale=in_color_matrix=bt709,format=yuv420p')
SOURCES=(color=c=orange:s=128x96:d=0.08 color=c=teal@0.5:s=128x96:d=0.08)
OUTPUT_OPTIONS=('' '' '' '-s 96x64' '-pix_fmt yuv420p' '-pix_fmt gray' '-colorspace bt709' '-sws_flags neighbor' '-t 1')
OTHER_OUTPUTS=('-c:v ffv1 -f matroska' '-c:v ffv1 -pix_fmt yuv420p -colorspace bt470bg -f matroska' '-c:v mpeg4 -f mp4'
    '-c:v mpeg4 -f avi' '-c:v qtrle -f avi' '-c:v qtrle -f mov' '-c:v prores_ks -f mov' '-c:v mjpeg -f avi'
    '-c:v png -f nut' '-c:v rawvideo -f nut' '-f gif')

# Each line is a file and how to write it.
MOVIE_RECIPES='mpeg4.mp4 -c:v mpeg4 -q:v 1
tagged.mkv -vf scale=out_color_matrix=bt709 -colorspace bt709 -c:v ffv1 -pix_fmt yuv420p
camera.avi -c:v mjpeg -q:v 1 -pix_fmt yuvj422p
prores422.mov -c:v prores_ks -pix_fmt yuv422p10
prores4444.mov -c:v prores_ks -pix_fmt yuva444p10
animation.mov -c:v qtrle -pix_fmt argb
deep.mkv -c:v ffv1 -pix_fmt gbrp12
gray.mkv -c:v ffv1 -pix_fmt gray
nv12.nut -c:v rawvideo -pix_fmt nv12
dv.nut -c:v rawvideo -pix_fmt yuv411p
gray.exr -frames:v 1 -update 1 -pix_fmt grayf32
palette.gif -f gif
hap.mov -c:v hap
hap_alpha.mov -c:v hap -format hap_alpha
hap_q.mov -c:v hap -format hap_q
rpza.mov -c:v rpza'

# draw CHOICE...: sets $drawn. Bash's RANDOM differs between versions.
draw() {
    state=$(((state * 1103515245 + 12345) % (1 << 31)))
    shift $((state / 65536 % $#))
    drawn=$1
}

# Sets $chain to one, two or three filters.
draw_chain() {
    local more
    draw "${FILTERS[@]}" && chain=$drawn
    for more in 1 2; do
        draw 0 $more
        ((drawn == 0)) || { draw "${FILTERS[@]}" && chain+=,$drawn; }
    done
}

# The pictures are smooth, so that a finer interpolation of chroma is no difference.
# Each sequence starts with a picture that has less in it than the next, as a fade from black does.
make_inputs() {
    local file options pair
    need_stock
    need_config {HAP,FFV1,MPEG4,QTRLE,PRORES_KS,MJPEG,EXR,GIF,PNG}_ENCODER {GEQ,YADIF,LUT}_FILTER LAVFI_INDEV
    state=${SEED:-1} movies=() sequences=()
    stock_ff -f lavfi -i "nullsrc=s=128x96:d=0.08,format=gbrap,geq=r=40+1.5*X:g=220-2*Y:b=130-X*0.8+Y:a=70+Y" \
        -c:v rawvideo source.nut
    while read -r file options; do
        # shellcheck disable=SC2086 # options and their values
        stock_ff -i source.nut $options "$file"
        movies+=("$file")
    done <<<"$MOVIE_RECIPES"
    for pair in gray-rgb24 monob-rgba rgb24-rgba rgb48be-rgba64be gray16be-rgb48be; do
        stock_ff -i source.nut -frames:v 1 -vf lutrgb=r=0:g=0:b=0 -pix_fmt "${pair%-*}" -update 1 "${pair}1.png" \
            -frames:v 1 -pix_fmt "${pair#*-}" -update 1 "${pair}2.png"
        sequences+=("$pair%d.png")
    done
}

# Sets $graph to inputs and filters, which lack a label for their output.
draw_graph() {
    local first
    draw_chain
    draw file file file source join
    case $drawn in
    file) draw "${movies[@]}" "${sequences[@]}" && graph=(-i "$drawn" -filter_complex "$chain") ;;
    source) draw "${SOURCES[@]}" && graph=(-filter_complex "$drawn,$chain") ;;
    join)
        draw "${movies[@]}" && first=$drawn
        draw "${movies[@]}" && graph=(-i "$first" -i "$drawn")
        draw hstack concat overlay=16:16
        graph+=(-filter_complex "[0]scale=64:48[x];[1]scale=64:48[y];[x][y]$drawn")
        ;;
    esac
}

# add_other_output LABEL: to $command, into the file "other".
add_other_output() {
    local options
    draw "${OTHER_OUTPUTS[@]}"
    read -ra options <<<"$drawn"
    command+=(-map "$1" -fps_mode passthrough -threads 1 -bitexact "${options[@]}" other)
}

# draw_command_with ENCODER_OPTION...
draw_command_with() {
    local options splits
    draw_graph
    draw 0 0 1 && splits=$drawn
    ((splits)) && graph[-1]+=',split[a][b]' || graph[-1]+='[a]'
    draw "${OUTPUT_OPTIONS[@]}"
    read -ra options <<<"$drawn"
    command=("${graph[@]}" -map '[a]' -fps_mode passthrough "$@" "${options[@]}" out.mov)
    ((splits == 0)) || add_other_output '[b]'
}

draw_hap_command() { draw hap hap_alpha hap_alpha hap_q && draw_command_with -c:v hap -format "$drawn"; }
draw_rpza_command() { draw_command_with -c:v rpza; }

draw_other_command() {
    draw_graph
    graph[-1]+='[a]'
    command=("${graph[@]}")
    add_other_output '[a]'
}

# means FILE: the 8x8 means of out.mov's alpha, and of its colours times alpha.
means() {
    stock_ff -i out.mov -fps_mode passthrough \
        -vf format=gbrap,premultiply=inplace=1,scale=iw/8:ih/8:flags=area -f rawvideo "$1"
}

# largest_difference FILE FILE: between their bytes.
largest_difference() {
    [[ $(size_of "$1") == "$(size_of "$2")" ]] || { echo 999 && return; }
    paste <(od -An -v -tu1 -w1 "$1") <(od -An -v -tu1 -w1 "$2") |
        awk '{ d = $1 > $2 ? $1 - $2 : $2 - $1; if (d > most) most = d } END { print most + 0 }'
}

# Runs $command in both builds, and counts it unless stock refuses it.
compare_command() {
    rm -f out.mov other stock-other
    stock_ff "${command[@]}" 2>/dev/null || return 0
    [[ ! -e other ]] || mv other stock-other
    [[ ! -e out.mov ]] || means stock-means
    compared=$((compared + 1))

    ff "${command[@]}" || fail "fails: ffmpeg ${command[*]}"
    [[ ! -e stock-other ]] || cmp other stock-other || fail "other bytes: ffmpeg ${command[*]}"
    [[ -e out.mov ]] || return 0
    means our-means
    (($(largest_difference our-means stock-means) <= TOLERANCE)) || fail "another picture: ffmpeg ${command[*]}"
}

# compare_commands DRAWING_FUNCTION
compare_commands() {
    local i compared=0 count=${COUNT:-60}
    make_inputs
    for ((i = 0; i < count; i++)); do
        "$1"
        compare_command
    done
    expect_at_least $compared $((count * 2 / 3)) 'commands that stock takes'
}

test_commands_that_write_hap() { compare_commands draw_hap_command; }
# Stock's RPZA is itself up to a step and a half of five bits from its source.
test_commands_that_write_rpza() { TOLERANCE=16 COUNT=$((${COUNT:-60} / 2)) compare_commands draw_rpza_command; }
test_commands_that_write_other_formats() { compare_commands draw_other_command; }

# A variable rate leaves empty chunks in AVI.
test_seeks_and_copies_of_other_formats() {
    local container time command compared=0
    need_stock
    need_config {MPEG4,FLAC}_ENCODER {MATROSKA,NUT}_MUXER
    for container in avi mov matroska nut; do
        stock_ff -f lavfi -i testsrc=s=96x64:r=10:d=6 -f lavfi -i sine=d=6:r=8000 -vf 'select=lt(mod(n\,11)\,4)' \
            -fps_mode vfr -c:v mpeg4 -g 3 -c:a pcm_s16le -f $container clip
        for time in 1.1 2.3 4.4; do
            command=(-ss "$time" -i clip -c copy -bitexact -f framecrc other) && compare_command
            command=(-ss "$time" -i clip -vn -c:a flac -bitexact -f ogg other) && compare_command
        done
    done
    expect_equal $compared 24
}

run_tests "$@"
