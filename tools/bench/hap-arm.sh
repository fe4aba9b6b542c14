#!/usr/bin/env bash
# Hap decoding on AArch64, in instructions executed: NEON beside our C and stock's.
. "$(dirname "$0")/lib.sh"
. "$(dirname "$0")/count-lib.sh"

WIDTH=1920 HEIGHT=32

# The brightness doubles as alpha, so that its blocks are not all alike.
WITH_ALPHA=',split[a][b];[b]format=gray[b];[a][b]alphamerge'

# make_clip FORMAT COMPRESSOR [FILTERS]: write $WORK/clip.mov, a strip of the photographs.
make_clip() {
    ff -i "$(mosaic $WIDTH 512)" -filter_complex "crop=$WIDTH:$HEIGHT:0:224${3:-}" \
        -c:v hap -format "$1" -compressor "$2" "$WORK/clip.mov"
}

# each_block BUILD [OPTIONS]
each_block() { decoding_instructions "$1" "$WORK/clip.mov" $((WIDTH * HEIGHT / 16)) "${2:-}"; }

# our_row NAME OPTIONS [STOCK_COUNT]
our_row() {
    local neon c share=''
    neon=$(each_block "$ARM_BUILD" "$2")
    c=$(each_block "$ARM_BUILD" "cpuflags=0:$2")
    [[ ! ${3:-} ]] || share=$(calc "$neon / $3" %.2f)
    row "$1" "$neon" "$c" "${3:-}" "$share"
}

# stock_row NAME
stock_row() {
    local stock
    stock=$(each_block "$STOCK_ARM_BUILD")
    our_row "$1" '' "$stock"
}

# s3tc_rows NAME FORMAT [FILTERS]
s3tc_rows() {
    make_clip "$2" none "${3:-}"
    stock_row "$1"
    our_row "$1, \`-ideal 1\`" ideal=1
}

need_arm_builds
table 'Hap decoding on AArch64: instructions executed for each block, decoder alone' \
    Variant NEON 'Our C' Stock "NEON's share of stock's"
s3tc_rows Hap hap
s3tc_rows 'Hap Alpha' hap_alpha "$WITH_ALPHA"
# Opaque blocks give Snappy a copy or two each, which is about its worst case.
make_clip hap_alpha snappy
stock_row 'Hap Alpha, opaque, with Snappy'
s3tc_rows 'Hap Q' hap_q
s3tc_rows 'Hap Q Alpha' hap_q_alpha "$WITH_ALPHA"
s3tc_rows 'Hap Alpha-Only' hap_alpha_only
make_clip hap_r none
our_row 'Hap R' ''
make_clip hap_hdr none
our_row 'Hap HDR' ''
our_row "Hap HDR, \`-planar_float 1\`" planar_float=1
