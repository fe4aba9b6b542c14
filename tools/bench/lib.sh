# shellcheck shell=bash
# shellcheck disable=SC2034 # the paths are read by the scripts that source this file
# For the benchmark's parts. They all take these variables, and each names its own at its top.
#   RUNS    how often each command is timed; 5 by default
#   CORPUS  a folder of *.png photographs and *.flac music; without one, the input is made up
# A row whose peer is not given is skipped. For doc/performance.md, the build has the quick profile and peers' shared
# objects are compiled with -O3 -march=native. Its music is from Debian's asc-music and fretsonfire-songs-sectoid.

set -euo pipefail
shopt -s inherit_errexit
export LC_ALL=C
. "$(dirname "${BASH_SOURCE[0]}")/../lib.sh"

BUILD=${BUILD:-default}
STOCK_BUILD=${STOCK_BUILD:-stock-$BUILD}
FFMPEG=$ROOT/build/$BUILD/ffmpeg
FFPROBE=$ROOT/build/$BUILD/ffprobe
STOCK_FFMPEG=$ROOT/build/$STOCK_BUILD/ffmpeg
RUNS=${RUNS:-5}
CORPUS=${CORPUS:-}
EARLIER=${EARLIER:-}
WORK=$(mktemp -d)
trap 'rm -rf "$WORK"' EXIT

ff() { "$FFMPEG" -nostdin -y -v error "$@"; }
stock_ff() { "$STOCK_FFMPEG" -nostdin -y -v error "$@"; }
earlier_ff() { "$EARLIER" -nostdin -y -v error "$@"; }

size_of() { echo $(($(wc -c <"$1"))); }
dimensions() { "$FFPROBE" -v error -show_entries stream=width,height -of csv=s=x:p=0 "$1"; }

# calc EXPRESSION [PRINTF_FORMAT]
calc() { awk "BEGIN { printf \"${2:-%.6g}\", ($1) }"; }

# seconds COMMAND...: the wall time of one run.
seconds() {
    local start=$EPOCHREALTIME
    "$@" >/dev/null
    calc "$EPOCHREALTIME - $start"
}

# median: of the numbers on standard input, one a line.
median() { sort -g | awk '{ value[NR] = $1 } END { print (value[int((NR + 1) / 2)] + value[int(NR / 2) + 1]) / 2 }'; }

# typical_seconds COMMAND...: the median of RUNS runs.
typical_seconds() {
    local run
    for ((run = 0; run < RUNS; run++)); do
        seconds "$@"
        echo
    done | median
}

# race COMMAND... -- COMMAND...: the median time of each. They take turns, so a busy spell hurts both.
race() {
    local first=() run first_times=() second_times=()
    while [[ $1 != -- ]]; do first+=("$1") && shift; done
    shift
    for ((run = 0; run < RUNS; run++)); do
        first_times+=("$(seconds "${first[@]}")")
        second_times+=("$(seconds "$@")")
    done
    echo "$(printf '%s\n' "${first_times[@]}" | median) $(printf '%s\n' "${second_times[@]}" | median)"
}

# make_quietly BUILD TARGET: the compiler's lines would land in the middle of a table.
make_quietly() {
    make_in "$1" "$2" >"$WORK/make.log" 2>&1 || die "making $2 in build/$1 failed:"$'\n'"$(tail -n 20 "$WORK/make.log")"
}

# program NAME [BUILD]: build tools/bench/NAME.c against that build's libraries, and print its path.
program() {
    make_quietly "${2:-$BUILD}" "bench/$1"
    echo "$ROOT/build/${2:-$BUILD}/bench/$1"
}

# The paths of six 768x512 photographs: CORPUS/*.png, or else made-up ones.
photographs() {
    local seed
    if [[ $CORPUS ]]; then
        printf '%s\n' "$CORPUS"/*.png
        return
    fi
    for seed in 1 2 3 4 5 6; do
        [[ -f $WORK/photo$seed.png ]] ||
            ff -f lavfi -i "mandelbrot=s=768x512:start_scale=0.00$seed:end_scale=0.00$seed:maxiter=500" \
                -vf "format=yuv444p,noise=c0s=6:all_seed=$seed,format=rgb24" -frames:v 1 "$WORK/photo$seed.png"
        echo "$WORK/photo$seed.png"
    done
}

# mosaic WIDTH HEIGHT: the path of a picture tiled from the photographs at their own scale.
mosaic() {
    local picture=$WORK/mosaic-$1x$2.png columns=$((($1 + 767) / 768)) rows=$((($2 + 511) / 512)) photo
    if [[ ! -f $picture ]]; then
        photographs | while IFS= read -r photo; do
            ff -i "$photo" -vf scale=768:512 -pix_fmt rgb24 -f rawvideo -
        done >"$WORK/tiles.rgb"
        ff -stream_loop -1 -f rawvideo -pixel_format rgb24 -video_size 768x512 -i "$WORK/tiles.rgb" \
            -vf "tile=${columns}x$rows,crop=$1:$2:0:0" -frames:v 1 -compression_level 1 "$picture"
    fi
    echo "$picture"
}

# pan FILE FRAMES PIXEL_FORMAT OPTION...: write a 1080p pan over the photographs, in which every block changes.
pan() {
    ff -i "$(mosaic 2304 1536)" -frames:v "$2" -r 30 \
        -vf "loop=-1:1,setpts=N/30/TB,crop=1920:1080:3*n:n,scale=out_color_matrix=bt709,format=$3" "${@:4}" "$1"
}

# table TITLE COLUMN...: start a Markdown table.
table() {
    printf '\n### %s\n\n' "$1"
    row "${@:2}"
    printf '|---%.0s' "${@:2}"
    echo '|'
}

row() {
    printf '| %s ' "$@"
    echo '|'
}

# compare WORK PEER UNIT OUR_RATE PEER_RATE: a row under the columns of compare_table.
compare() {
    row "$1" "$(calc "$4" %.0f) $3" "$2" "$(calc "$5" %.0f) $3" "$(calc "($4) / ($5)" %.2f)"
}

compare_table() { table "$1" Work Ours Peer "Peer's" Ratio; }
