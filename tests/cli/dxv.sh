#!/usr/bin/env bash
# DXV of any size is read, whether or not its texture is padded to a multiple of 16 pixels.
. "$(dirname "$0")/lib.sh"

le32() { bytes "$(little_endian 4 "$@")"; }

# noise COUNT: the next bytes of a stream that set_up opens. Any bytes are valid blocks.
noise() { head -c "$1" <&3; }

set_up() {
    need_config DXV_DECODER IMAGE2_DEMUXER
    ff -f lavfi -i anoisesrc=seed=1:d=1 -f u8 noise
    exec 3<noise
}

need_this_series() { [[ $(build_setting "$BUILD" base) == 7.1 ]] || skip "our patch is for FFmpeg 7.1"; }

# packet TAG IS_RAW: the header of DXV 3, before the standard input.
packet() {
    cat >payload
    printf %s "$1" && bytes 0400 "0$2" 00 && le32 "$(size_of payload)" && cat payload
}

# The next functions write a texture of so many blocks. Each block is a literal.

raw_dxt1() { noise $(($1 * 8)) | packet 1TXD 1; }
raw_dxt5() { noise $(($1 * 16)) | packet 5TXD 1; }

# After the first block, each takes four opcodes of 2 bits, and a word of opcodes serves four blocks.
dxt5() {
    local left
    {
        noise 16
        for ((left = $1 - 1; left > 0; left -= 4)); do
            bytes 03030303 && noise $((16 * (left < 4 ? left : 4)))
        done
    } | packet 5TXD 0
}

# The first version of DXV: LZF, with the texture's type in the top byte of the size.
lzf_dxt5() {
    local block
    for ((block = 0; block < $1; block++)); do bytes 0f && noise 16; done >payload
    le32 $((0x42 << 24 | $(size_of payload))) && cat payload
}

# planes COUNT BLOCKS: one plane or two interleaved, then for each a run of the opcode for a literal.
planes() {
    local plane
    le32 $((4 + 4 * $1 + 8 * $1 * $2))
    for ((plane = 0; plane < $1; plane++)); do le32 $(($2 - 1)); done
    noise $((8 * $1 * $2))
    for ((plane = 0; plane < $1; plane++)); do bytes 0103; done
}

ycg6() { { planes 1 "$1" && planes 2 $(($1 / 4)); } | packet 6GCY 0; }
yg10() { { planes 2 "$1" && planes 2 $(($1 / 4)); } | packet 01GY 0; }

# sum_as SIZE FILE OPTION...: the picture that a bare packet gives in a stream of that size.
sum_as() { picture_sums -xerror -f image2 -c:v dxv -video_size "$1" -i "$2" "${@:3}"; }

# expect_cropped PACKET FULL_SIZE SIZE...: at each size, it gives the top left of its whole texture.
expect_cropped() {
    local size
    for size in "${@:3}"; do
        expect_equal "$1 $(sum_as "$size" "$1")" "$1 $(sum_as "$2" "$1" -vf "crop=${size/x/:}:0:0:exact=1")"
    done
}

test_a_movie_reads_as_in_ffmpeg_9() {
    need_config DXV_DECODER
    expect_equal "$(ff -i "$SAMPLES/dxv/72-wide.mov" -pix_fmt rgb24 -f rawvideo md5:)" e80987c953eefaf265084e5e8ecb5033
}

test_every_padded_texture() {
    local kind
    need_this_series
    set_up
    for kind in raw_dxt1 raw_dxt5 dxt5 lzf_dxt5 ycg6 yg10; do
        "$kind" $((12 * 8)) >"$kind.dxv"
        expect_cropped "$kind.dxv" 48x32 {34,36,40,44,48}x32 {36,48}x{18,20,24,28}
        "$kind" $((8 * 4)) >"$kind.dxv"
        expect_cropped "$kind.dxv" 32x16 20x4
    done
}

# Without padding, a texture one block high and twice as wide holds the same blocks as two rows do.
test_every_unpadded_texture() {
    local kind restack='split[a][b];[a]crop=24:4:0:0[a];[b]crop=24:4:24:0[b];[a][b]vstack'
    need_this_series
    set_up
    for kind in raw_dxt1 raw_dxt5 dxt5 lzf_dxt5; do
        "$kind" 12 >"$kind.dxv"
        expect_equal "$kind $(sum_as 24x8 "$kind.dxv")" "$kind $(sum_as 48x4 "$kind.dxv" -vf "$restack")"
    done
    for kind in ycg6 yg10; do
        "$kind" 48 >"$kind.dxv"
        expect_equal "$kind $(sum_as 24x32 "$kind.dxv" -vf crop=24:4:0:0,extractplanes=y)" \
            "$kind $(sum_as 48x16 "$kind.dxv" -vf crop=24:4:0:0,extractplanes=y)"
    done
}

# A flat picture packs so well that its last word of opcodes has room for more blocks than the padding would add.
test_what_the_encoder_writes() {
    local source size
    need_config DXV_DECODER DXV_ENCODER
    for source in testsrc2= color=c=orange:; do
        ff -f lavfi -i "${source}s=80x48:d=0.12,format=rgba" -c:v rawvideo source.nut
        ff -i source.nut -c:v dxv whole.mov
        for size in 12:8 {68,72,76}:{8,44}; do
            ff -i source.nut -vf "crop=$size:0:0" -c:v dxv part.mov
            expect_equal "$(picture_sums -xerror -i part.mov)" "$(picture_sums -i whole.mov -vf "crop=$size:0:0")"
        done
    done
}

run_tests "$@"
