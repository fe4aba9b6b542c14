#!/usr/bin/env bash
# Mesa, an independent decoder, must see the same pixels in our Hap R and Hap HDR textures as we do.
. "$(dirname "$0")/lib.sh"

build_mesa_decoder() {
    need_config HAP_ENCODER HAP_DECODER LAVFI_INDEV
    need_command cc
    cc -o mesa_decode "$ROOT/tests/cli/mesa_decode.c" -ldl
}

# compare_with_mesa TEXTURE FFMPEG_ARGUMENTS...: encode a frame at each preset, and decode it both ways.
compare_with_mesa() {
    local texture=$1 preset size status=0
    for preset in fast normal best; do
        ff "${@:2}" -frames:v 1 -c:v hap -preset "$preset" -compressor none clip.mov
        size=$(probe -show_entries stream=width,height clip.mov)
        ff -i clip.mov -c copy -f rawvideo frame
        tail -c +5 frame | ./mesa_decode "$texture" "${size%,*}" "${size#*,}" >theirs || status=$?
        ((status != SKIPPED)) || skip "Mesa (libOSMesa) is not installed"
        expect_equal "$status" 0
        ff -i clip.mov -f rawvideo ours
        expect_same_file ours theirs
    done
}

# The samples hold random blocks of every mode, and so call for every mode again.
test_hap_r() {
    build_mesa_decoder
    compare_with_mesa bc7 -i "$SAMPLES/hap/Hap7.mov" -format hap_r
    compare_with_mesa bc7 -f lavfi -i 'mandelbrot=s=158x91' -format hap_r
    compare_with_mesa bc7 -f lavfi -i 'mandelbrot=s=160x92[a];testsrc2=s=160x92[b];[a][b]alphamerge' -format hap_r
}

test_hap_hdr_unsigned() {
    build_mesa_decoder
    compare_with_mesa bc6h-unsigned -i "$SAMPLES/hap/HapH-unsigned.mov" -format hap_hdr
    compare_with_mesa bc6h-unsigned -f lavfi -i 'mandelbrot=s=158x91' -format hap_hdr
}

test_hap_hdr_signed() {
    build_mesa_decoder
    compare_with_mesa bc6h-signed -i "$SAMPLES/hap/HapH-signed.mov" -format hap_hdr -signed 1
    compare_with_mesa bc6h-signed -f lavfi -i 'mandelbrot=s=158x91' -format hap_hdr -signed 1
}

run_tests "$@"
