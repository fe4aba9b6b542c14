#!/usr/bin/env bash
# Hap in its containers, and through hap_repack and hapqa_extract.
. "$(dirname "$0")/lib.sh"

HAP=$SAMPLES/hap
# sample:tag:profile:depth
VARIANTS=('Hap1:Hap1:Hap:24' 'Hap5:Hap5:Hap Alpha:32' 'HapY:HapY:Hap Q:24' 'HapM:HapM:Hap Q Alpha:32'
    'HapA:HapA:Hap Alpha-Only:32' 'Hap7:Hap7:Hap R:32' 'HapH-signed:HapH:Hap HDR:24')

picture_md5() { ff -xerror -i "$@" -fps_mode passthrough -f md5 -; }

# first_frame FILE FILTER: write the filtered packet to the file "frame".
first_frame() { ff -i "$1" -c copy -bsf:v "$2" -frames:v 1 -f rawvideo frame; }

mov_depth() {
    local at
    at=$(grep -abo stsd "$1" | tail -n 1)
    echo $((16#$(peek "$1" $((${at%%:*} + 94)) 2)))
}

test_every_variant_survives_every_container() {
    local variant sample tag profile depth input output
    need_config MATROSKA_MUXER
    for variant in "${VARIANTS[@]}"; do
        IFS=: read -r sample tag profile depth <<<"$variant"
        input=$HAP/$sample.mov
        for output in 1.avi 2.mkv 3.mov 4.mkv 5.avi 6.mov; do
            expect_silence ff -v warning -i "$input" -c copy "$output"
            expect_equal "$(probe -show_entries stream=profile,codec_tag_string "$output")" "$profile,$tag"
            input=$output
        done
        expect_equal "$(picture_md5 6.mov)" "$(picture_md5 "$HAP/$sample.mov")"
        [[ $sample == HapA ]] || expect_equal "$(mov_depth 3.mov) $(mov_depth 6.mov)" "$depth $depth"
    done
}

test_frame_outranks_tag() {
    ff -i "$HAP/Hap5.mov" -c copy -tag:v Hap1 wrong.mov
    expect_equal "$(picture_md5 wrong.mov -pix_fmt rgba)" "$(picture_md5 "$HAP/Hap5.mov")"
}

test_repack_keeps_the_picture() {
    local sample options
    for sample in "$HAP"/Hap*.mov; do
        picture_md5 "$sample" >expected
        for options in compressor=keep compressor=none compressor=snappy:chunks=7; do
            ff -xerror -i "$sample" -c copy -bsf:v "hap_repack=$options" out.mov
            expect_equal "$(picture_md5 out.mov)" "$(<expected)"
        done
    done
}

test_stock_reads_what_repack_writes() {
    local sample
    need_stock
    for sample in Hap1-draft HapY-draft HapM-alpha-first HapM-long-headers Hap1-one-image-container; do
        ff -i "$HAP/$sample.mov" -c copy -bsf:v hap_repack out.mov
        expect_equal "$(stock_ff -xerror -i out.mov -fps_mode passthrough -f md5 -)" "$(picture_md5 "$HAP/$sample.mov")"
    done
}

test_repack_writes_short_headers_and_colour_first() {
    local size color
    size=$(probe -show_entries stream=width,height "$HAP/HapM-alpha-first.mov")
    color=$((((${size%,*} + 3) / 4) * ((${size#*,} + 3) / 4) * 16))
    first_frame "$HAP/HapM-alpha-first.mov" hap_repack=compressor=none
    expect_equal "$(size_of frame)" $((12 + color + color / 2))
    expect_equal "$(peek frame 3 1) $(peek frame 7 1) $(peek frame $((color + 11)) 1)" '0d af a1'
}

test_repack_writes_the_chunks_asked_for() {
    first_frame "$HAP/Hap1.mov" hap_repack=chunks=5
    expect_equal "$(peek frame 3 9)" cb2100000105000002
}

test_extract_takes_any_header_and_order() {
    local sample
    need_config EXTRACTPLANES_FILTER
    for sample in HapM HapM-long-headers HapM-alpha-first; do
        ff -xerror -i "$HAP/$sample.mov" -c copy -bsf:v hapqa_extract=texture=color -tag:v HapY color.mov
        ff -xerror -i "$HAP/$sample.mov" -c copy -bsf:v hapqa_extract=texture=alpha -tag:v HapA alpha.mov
        expect_equal "$(picture_md5 color.mov -pix_fmt rgb24)" "$(picture_md5 "$HAP/$sample.mov" -pix_fmt rgb24)"
        expect_equal "$(picture_md5 alpha.mov)" "$(picture_md5 "$HAP/$sample.mov" -vf extractplanes=a)"
    done
    expect_error 'is Hap Alpha, not Hap Q Alpha' ff -xerror -i "$HAP/Hap5.mov" -c copy -bsf:v hapqa_extract out.mov
}

test_hdr_reaches_exr_unclipped() {
    need_config EXR_ENCODER EXR_DECODER
    ff -planar_float 1 -i "$HAP/HapH-signed.mov" -frames:v 1 -update 1 out.exr
    ff -i out.exr -f rawvideo exr.raw
    ff -i "$HAP/HapH-signed.mov" -frames:v 1 -f rawvideo half.raw
    # Green is the first plane of the one, and the second component of the other.
    od -An -v -w8 -tu2 half.raw | awk '{
        exponent = int($2 / 1024) % 32; value = exponent ? (1024 + $2 % 1024) * 2 ^ (exponent - 25) : $2 % 1024 * 2 ^ -24
        print ($2 >= 32768 ? -value : value) }' >expected
    od -An -v -w4 -tf4 -N $(($(size_of exr.raw) / 3)) exr.raw | paste - expected | awk '
        ($1 - $2) ^ 2 > ($2 / 1e5) ^ 2 { wrong++ } $1 > 1 { above++ } $1 < 0 { below++ }
        END { exit wrong || !above || !below }'
}

# The manual's command for editors. Red has the luma 0.2126 in BT.709, and 0.299 in BT.601.
test_prores_is_bt709_and_says_so() {
    local filters
    need_config PRORES_KS_ENCODER PRORES_DECODER SETPARAMS_FILTER LAVFI_INDEV HAP_ENCODER
    filters=$(sed -n 's/^ffmpeg -ideal 1 -i clip.mov -vf \([^ ]*\) .*/\1/p' "$ROOT/doc/hap.md")
    ff -f lavfi -i color=red:s=64x64,format=rgba -frames:v 1 -c:v hap clip.mov
    ff -ideal 1 -i clip.mov -vf "$filters" -c:v prores_ks -profile:v 4444 edit.mov
    expect_equal "$(probe -show_entries stream=color_space,color_transfer,color_primaries edit.mov)" bt709,bt709,bt709
    ff -i edit.mov -f rawvideo picture
    expect_equal $(($(od -An -tu2 -N2 picture) / 16)) $(((16 * 10000 + 219 * 2126) / 10000))
}

run_tests "$@"
