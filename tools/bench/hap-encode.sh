#!/usr/bin/env bash
# The Hap encoder's speed alone, beside stock's and etcpak's. hap-quality.sh has the picture, and hap-hdr.sh Hap HDR.
# usage: hap-encode.sh [stock] [etcpak] [avx512] [arm]
#   ETCPAK  a shared object with CompressBc1(), from github.com/wolfpld/etcpak
. "$(dirname "$0")/lib.sh"
. "$(dirname "$0")/count-lib.sh"

# use_picture PICTURE: the one that rate encodes.
use_picture() {
    SIZE=$("$FFPROBE" -v error -select_streams v:0 -show_entries stream=width,height -of csv=s=x:p=0 "$1")
    ff -i "$1" -pix_fmt rgba -f rawvideo "$WORK/picture.rgba"
}

# rate PROGRAM PASSES ARGUMENT...
rate() { "$1" "$WORK/picture.rgba" "$SIZE" "${@:2}"; }

# our_rate PASSES OPTIONS [CPUFLAGS]: every pass has the same picture, whose blocks must not be reused.
our_rate() { rate "$OURS" "$1" "reuse_blocks=0:$2" "${@:3}"; }

# race_rates COMMAND... -- COMMAND...: the median of the first number that each prints. They take turns.
race_rates() {
    local first=() run
    while [[ $1 != -- ]]; do first+=("$1") && shift; done
    for ((run = 0; run < RUNS; run++)); do
        echo "$("${first[@]}") $("${@:2}")"
    done >"$WORK/rates"
    echo "$(cut -d ' ' -f 1 "$WORK/rates" | median) $(cut -d ' ' -f 2 "$WORK/rates" | median)"
}

# stock_rows FORMAT STOCK_FORMAT PRESET:PASSES...
stock_rows() {
    local preset rates
    for preset in "${@:3}"; do
        rates=$(race_rates our_rate "${preset#*:}" "format=$1:preset=${preset%:*}" -- rate "$STOCK" 3 "format=$2")
        compare "$1, ${preset%:*}" "stock's $2" Mpx/s "${rates% *}" "${rates#* }"
    done
}

stock_table() {
    STOCK=$(program hap_encode_rate "$STOCK_BUILD")
    use_picture "$(mosaic 1920 1080)"
    compare_table 'Hap encoding of the photographs at 1080p, from rgba, with Snappy: encoder alone, one thread'
    stock_rows hap hap ultrafast:31 fast:21 normal:11 best:1
    stock_rows hap_alpha hap_alpha fast:21 normal:11 best:1
    stock_rows hap_q hap_q fast:21 normal:11 best:1
    stock_rows hap_q_alpha hap_q normal:11
    stock_rows hap_r hap fast:3 normal:3 best:1
}

# On a virtual machine, our rate can fall from about 1,350 to about 800 Mpx/s between runs, probably when the other
# half of the core is busy. Fitting the blocks takes 69% of our time, and loading them 20%.
etcpak_table() {
    local library=${ETCPAK:-} photo psnr size rates
    if [[ ! $library ]]; then
        say 'Skipping the race with etcpak: ETCPAK is not set'
        return
    fi
    # dlopen would look for a bare name among the system's libraries.
    [[ $library == */* ]] || library=./$library
    psnr=$(photographs | while IFS= read -r photo; do
        use_picture "$photo"
        rate "$OURS" 1 etcpak "$library"
    done | awk '{ sum += $2 } END { printf "%.2f", sum / NR }')

    compare_table 'Hap at ultrafast, from rgba, without Snappy: encoder alone, one thread'
    for size in 768x512 1920x1080 3840x2160; do
        use_picture "$(mosaic "${size%x*}" "${size#*x}")"
        rates=$(race_rates our_rate 41 preset=ultrafast:compressor=none -- rate "$OURS" 41 etcpak "$library")
        compare "$size" "etcpak, at $psnr dB" Mpx/s "${rates% *}" "${rates#* }"
    done
}

# With AVX-512 the encoder takes 16 blocks at a time, and writes the same bytes.
avx512_table() {
    local work format preset passes options rates
    if ! grep -qs avx512_vbmi2 /proc/cpuinfo; then
        say 'Skipping the race of AVX-512 with AVX2: this processor lacks it'
        return
    fi
    use_picture "$(mosaic 1920 1080)"
    compare_table 'Hap encoding with AVX-512 at 1080p, from rgba, without Snappy: encoder alone, one thread'
    for work in hap:ultrafast:41 hap:normal:21 hap:best:1 hap_q:normal:11 hap_r:normal:3; do
        IFS=: read -r format preset passes <<<"$work"
        options=format=$format:preset=$preset:compressor=none
        rates=$(race_rates our_rate "$passes" "$options" -- our_rate "$passes" "$options" -avx512icl)
        compare "$format, $preset" AVX2 Mpx/s "${rates% *}" "${rates#* }"
    done
}

# each_block OPTIONS [CPUFLAGS]
each_block() {
    local encode=("$ARM" "$WORK/picture.rgba" "$SIZE") options=("reuse_blocks=0:compressor=none:$1" "${@:2}")
    instructions_each $((${SIZE%x*} * ${SIZE#*x} / 16)) \
        "${encode[@]}" 1 "${options[@]}" -- "${encode[@]}" 2 "${options[@]}"
}

# The compiler turns the portable vectors into NEON too, so that column is not scalar code.
arm_table() {
    local work options
    need_arm_builds
    ARM=$(program hap_encode_rate "$ARM_BUILD")
    ff -i "$(mosaic 1536 512)" -vf crop=1536:16 "$WORK/strip.png"
    use_picture "$WORK/strip.png"
    table 'Hap encoding on AArch64: instructions executed for each block, without Snappy' Work NEON 'Portable vectors'
    for work in hap:ultrafast hap:normal hap_q:normal hap_r:normal; do
        options=format=${work%:*}:preset=${work#*:}
        row "${work/:/, }" "$(each_block "$options")" "$(each_block "$options" 0)"
    done
}

OURS=$(program hap_encode_rate)
(($#)) || set -- stock etcpak avx512 arm
for part; do "${part}_table"; done
