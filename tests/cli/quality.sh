#!/usr/bin/env bash
# Each encoder and preset keeps to its row of quality-limits.txt: a ceiling on size, and floors on quality.
# With TIGHTEN=1, limits that an encoder now beats are moved up to it. No limit is ever loosened that way.
. "$(dirname "$0")/lib.sh"

LIMITS=$ROOT/tests/cli/quality-limits.txt
SIZE=256x256 FRAMES=10

signals() { ./quality_signals "$@"; }
packet_bytes() { probe -show_entries packet=size "$1" | awk '{ sum += $1 } END { print sum }'; }

# encode_video PIXEL_FORMAT FRAMES OPTION... FILE: the scaler is kept out, as its results vary between releases.
encode_video() {
    [[ -f source.$1 ]] || signals write "$1" "$2" >"source.$1"
    ff -noauto_conversion_filters -f rawvideo -pixel_format "$1" -video_size "$SIZE" -i "source.$1" -bitexact "${@:3}"
}

# encode_audio OPTION... FILE
encode_audio() {
    [[ -f source.s16 ]] || signals write s16 >source.s16
    ff -f s16le -ar 32000 -ch_layout stereo -i source.s16 "$@"
}

# score_video PIXEL_FORMAT FRAMES INPUT_OPTION...
score_video() { ff -xerror "${@:3}" -pix_fmt "$1" -f rawvideo - | signals score "$1" "$2"; }
score_audio() { ff -xerror -i "$1" -f s16le - | signals score s16; }

# Each measure_ function takes a row's options, and prints the bytes and then the scores.

# measure_hap VARIANT OPTION...
measure_hap() {
    local source=rgba decoded=rgba repack=()
    case $1 in
    hap | hap_q) decoded=rgb0 ;;
    hap_alpha_only) decoded=gray ;;
    hap_hdr) source=gbrpf32 decoded=gbrpf32 ;;
    esac
    # The quick packer is libsnappy, in any version, or our stand-in. The thorough one is always ours.
    [[ $* =~ best|-shrink|-rate_limit ]] || repack=(-bsf:v 'hap_repack=compressor=none,hap_repack=effort=best')
    encode_video "$source" 1 -c:v hap -format "$@" "${repack[@]}" out.mov
    packet_bytes out.mov
    score_video "$decoded" 1 -ideal 1 -planar_float 1 -i out.mov
}

# measure_rpza PIXEL_FORMAT OPTION...: the scaler only widens five bits to eight, which is exact.
measure_rpza() {
    local scored=${1/rgba/rgb24}
    encode_video "$1" "$FRAMES" -c:v rpza "${@:2}" out.mov
    packet_bytes out.mov
    score_video "$scored" "$FRAMES" -i out.mov
}

measure_h2o() {
    encode_video rgb24 "$FRAMES" "$@" out.h2o
    size_of out.h2o
    score_video rgb24 "$FRAMES" -i out.h2o
}

measure_uvs() {
    encode_video rgba 2 -c:v uvs "$@" out.ogv
    size_of out.ogv
    score_video rgba 2 -i out.ogv
}

measure_heptafon() {
    encode_audio "$@" out.hep
    size_of out.hep
    score_audio out.hep
}

measure_h2o_dpcm() {
    encode_audio -c:a h2o_dpcm "$@" out.h2o
    size_of out.h2o
    score_audio out.h2o
}

# judge LIMITS FIGURES: fails if a figure is beyond its limit. Otherwise it prints the limits, tightened to
# 0.1% above the size and between 0.01 and 0.02 dB below each score.
judge() {
    awk -v limits="$1" -v figures="$2" '
        function decibels(text) { return text == "exact" ? 1000 : text + 0 }
        BEGIN {
            count = split(limits, limit)
            if (count < 2 || split(figures, figure) != count || figure[1] + 0 > limit[1] + 0)
                exit 1
            ceiling = int(figure[1] * 1.001)
            printf "%7d", (ceiling < limit[1] + 0 ? ceiling : limit[1])
            for (i = 2; i <= count; i++) {
                if ((figure[i] == "-") != (limit[i] == "-") || decibels(figure[i]) < decibels(limit[i]))
                    exit 1
                floor = figure[i] ~ /^[0-9]/ ? sprintf("%.2f", int(figure[i] * 100 - 1) / 100) : figure[i]
                printf " %8s", (decibels(floor) > decibels(limit[i]) ? floor : limit[i])
            }
        }'
}

# check_rows ENCODER: all rows that fail are named.
check_rows() {
    local row options figures tightened table rows failures=0
    need_config "${1^^}_ENCODER" "${1^^}_DECODER"
    need_command cc
    cc -O1 -o quality_signals "$ROOT/tests/cli/quality_signals.c" -lm
    mapfile -t rows < <(grep "^$1 " "$LIMITS")
    ((${#rows[@]})) || fail "$1 has no limits"
    for row in "${rows[@]}"; do
        read -ra options <<<"${row%|*}"
        figures=$("measure_$1" "${options[@]:1}" | xargs)
        if ! tightened=$(judge "${row#*|}" "$figures"); then
            say "${options[*]}: got $figures, for limits of $(xargs <<<"${row#*|}")"
            failures=$((failures + 1))
        elif [[ ${TIGHTEN:-} ]]; then
            table=$(<"$LIMITS")
            printf '%s\n' "${table/"$row"/"${row%|*}|$tightened"}" >"$LIMITS"
        fi
    done
    ((failures == 0))
}

test_hap() { check_rows hap; }
test_rpza() { check_rows rpza; }
test_h2o() { check_rows h2o; }
test_h2o_dpcm() { check_rows h2o_dpcm; }
test_heptafon() { check_rows heptafon; }
test_uvs() { check_rows uvs; }

test_a_loss_fails_and_a_gain_tightens() {
    local figures
    expect_equal "$(judge '2000 40.00 30.00 - exact' '1100 40.0050 31.2345 - exact' | xargs)" '1101 40.00 31.22 - exact'
    for figures in '2001 41 - exact' '2000 39.9999 - exact' '2000 41 - 99' '2000 - - exact' '2000 41 -' ''; do
        if judge '2000 40.00 - exact' "$figures"; then fail "'$figures' is within the limits"; fi
    done
}

run_tests "$@"
