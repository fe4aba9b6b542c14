#!/usr/bin/env bash
# The Hap encoder from the command line.
. "$(dirname "$0")/lib.sh"

STOCK_FORMATS=(hap hap_alpha hap_q hap_q_alpha hap_alpha_only)

# picture SIZE: a detailed picture with a ramp of alpha, as in.nut.
picture() {
    ff -f lavfi -i "mandelbrot=s=$1,format=gbrap,geq=r='r(X,Y)':g='g(X,Y)':b='b(X,Y)':a='clip(X*X/8+Y-20,0,255)'" \
        -frames:v 1 -pix_fmt rgba -c:v rawvideo in.nut
}

# blank SIZE: one colour, as in.nut.
blank() { ff -f lavfi -i "color=teal:s=$1,format=rgba" -frames:v 1 -c:v rawvideo in.nut; }

# frame OPTION...: encode in.nut to a bare frame in the file "frame".
frame() { ff -i in.nut -c:v hap "$@" -f rawvideo frame; }

# chunk_count: of the chunked texture in "frame", from the size of its compressor table.
chunk_count() {
    expect_equal "$(peek frame 7 1)$(peek frame 11 1)" 0102
    echo $((16#$(peek frame 8 1)))
}

# gpu_psnr MOVIE FILTERS: against in.nut, of the picture that a GPU shows.
gpu_psnr() {
    ff -ideal 1 -i "$1" -c:v rawvideo shown.nut
    psnr shown.nut in.nut "$2"
}

test_variants_name_themselves() {
    local format tag depth profile
    blank 16x12
    while read -r format tag depth profile; do
        expect_silence ff -v warning -i in.nut -c:v hap -format "$format" out.mov
        expect_equal "$(probe -show_entries stream=profile,codec_tag_string out.mov)" "$profile,$tag"
        # The depth lies 78 bytes after the tag in a sample description.
        expect_equal "$(peek out.mov $(($(grep -abo "$tag" out.mov | sed -n '1s/:.*//p') + 78)) 2)" "$depth"
        expect_silence ff -v warning -i in.nut -c:v hap -format "$format" out.avi
        expect_silence ff -v warning -i in.nut -c:v hap -format "$format" out.mkv
        expect_equal "$(probe -show_entries stream=profile out.avi)" "$profile"
        expect_equal "$(probe -show_entries stream=profile out.mkv)" "$profile"
    done <<'END'
hap Hap1 0018 Hap
hap_alpha Hap5 0020 Hap Alpha
hap_q HapY 0018 Hap Q
hap_q_alpha HapM 0020 Hap Q Alpha
hap_alpha_only HapA 0020 Hap Alpha-Only
hap_r Hap7 0020 Hap R
hap_hdr HapH 0018 Hap HDR
END
}

# expect_same_frame 'OPTIONS' 'OPTIONS'
expect_same_frame() {
    local options
    read -ra options <<<"$1"
    frame "${options[@]}"
    mv frame first
    read -ra options <<<"$2"
    frame "${options[@]}"
    expect_same_file first frame
}

test_stock_defaults_and_numbers() {
    picture 64x48
    expect_same_frame '-threads 1' '-format hap -chunks 1 -compressor snappy -preset normal'
    expect_same_frame '-format 11 -compressor 176' '-format hap -compressor snappy'
    expect_same_frame '-format 14 -compressor 160' '-format hap_alpha -compressor none'
    expect_same_frame '-format 15' '-format hap_q'
    expect_same_frame '-preset veryfast' '-preset fast'
}

test_bad_options() {
    blank 8x8
    expect_error 'no Hap format 5' frame -format 5
    expect_error 'no compressor 170' frame -compressor 170
    expect_error 'chunks.*out of range' frame -chunks 65
    expect_message 'signed has no effect' frame -v warning -signed 1
}

test_stock_reads_our_files() {
    local size format chunks
    need_stock
    for size in 1x1 61x35 64x48; do
        picture 64x48
        ff -i in.nut -vf "crop=${size/x/:}" -c:v rawvideo cut.nut
        for format in "${STOCK_FORMATS[@]}"; do
            for chunks in 1 7; do
                ff -i cut.nut -c:v hap -format "$format" -chunks "$chunks" out.mov
                ff -xerror -i out.mov -f rawvideo ours
                stock_ff -xerror -i out.mov -f rawvideo theirs
                expect_same_file ours theirs
            done
        done
    done
}

test_better_than_stock() {
    local format preset filters
    need_stock
    picture 256x192
    ff -i in.nut -f rawvideo in.rgba
    while read -r format filters; do
        stock_ff -f rawvideo -pixel_format rgba -video_size 256x192 -i in.rgba -c:v hap -format "$format" stock.mov
        for preset in fast normal best; do
            ff -i in.nut -c:v hap -format "$format" -preset "$preset" ours.mov
            expect_at_least "$(gpu_psnr ours.mov "$filters")" "$(gpu_psnr stock.mov "$filters")" "$format, $preset"
            [[ $filters == alphaextract ]] ||
                expect_at_least "$(psnr ours.mov in.nut "$filters")" "$(psnr stock.mov in.nut "$filters")" \
                    "$format, $preset, in FFmpeg's decoder"
        done
    done <<'END'
hap format=rgb24
hap_q format=rgb24
hap_alpha alphaextract
END
}

test_hap_q_on_a_ramp() {
    ff -f lavfi -i 'nullsrc=s=512x256,format=gbrp,geq=r=X/2:g=Y:b=255-X/4-Y/2' -frames:v 1 \
        -pix_fmt rgb24 -c:v rawvideo in.nut
    ff -i in.nut -c:v hap hap.mov -c:v hap -format hap_q q.mov
    expect_at_least "$(gpu_psnr q.mov format=rgb24)" "$(gpu_psnr hap.mov format=rgb24)" 'Hap Q against Hap'
    paste <(ff -ideal 1 -i q.mov -pix_fmt rgb24 -f rawvideo - | od -An -v -tu1 -w3) \
        <(ff -i in.nut -f rawvideo - | od -An -v -tu1 -w3) |
        awk '{ for (c = 1; c <= 3; c++) sum[c] += $c - $(c + 3) }
             END { for (c = 1; c <= 3; c++) if (NR != 512 * 256 || (sum[c] / NR) ^ 2 > 0.01) exit 1 }' ||
        fail "the mean colour moved by more than a tenth of a level"
}

test_odd_size_warns_once() {
    ff -v warning -f lavfi -i color=s=8000x626:d=0.12 -threads 4 -c:v hap out.mov 2>log
    expect_equal "$(grep -c '8000x626.*multiples of 4' log)" 1
    expect_equal "$(probe -count_frames -show_entries stream=width,height,nb_read_frames out.mov)" 8000,626,3
}

test_chunk_counts() {
    local chunks
    blank 44x28 # 77 blocks
    for chunks in 2 3 13 64; do
        frame -chunks "$chunks"
        expect_equal "$(chunk_count)" "$chunks"
    done
    frame -chunks 5 -compressor none
    expect_equal "$(chunk_count)" 5
    blank 12x8
    expect_message '64 chunks requested but 6 used' frame -v info -chunks 64
    expect_equal "$(chunk_count)" 6
}

test_automatic_chunks() {
    blank 1024x1024
    frame -chunks auto
    expect_equal "$(peek frame 3 1)" bb
    blank 1920x1080
    frame -chunks auto
    expect_equal "$(chunk_count)" 2
    frame -chunks auto -compressor none
    expect_equal "$(peek frame 3 1)" ab
}

test_chunk_that_does_not_shrink_is_stored() {
    ff -f lavfi -i "nullsrc=s=64x64,format=gbrp,geq=r='255*random(0)*gte(Y,32)':g='255*random(0)^2*gte(Y,32)':b=0" \
        -frames:v 1 -pix_fmt rgba -c:v rawvideo in.nut
    frame -chunks 2
    expect_equal "$(peek frame 12 2)" 0b0a
}

# A short header holds up to 2^24 - 1 bytes.
test_header_sizes() {
    local blank=(-f lavfi -i 'color=teal:s=7680x4320,format=rgba' -frames:v 1 -c:v hap -compressor none -f rawvideo)
    ff "${blank[@]}" -vf crop=4096:4092 -format hap_q frame
    expect_equal "$(peek frame 0 4)" 00c0ffaf
    ff "${blank[@]}" -vf crop=4096:4096 -format hap_q frame
    expect_equal "$(peek frame 0 8)" 000000af00000001
    ff "${blank[@]}" -format hap_q_alpha frame
    expect_equal "$(peek frame 0 16)" 0000000d0c60f702000000af0040fa01
    expect_equal "$(peek frame $((16 + 7680 * 4320)) 4)" 0020fda1
}

test_alpha_only_takes_alpha_or_gray() {
    picture 62x48
    frame -format hap_alpha_only
    mv frame from-alpha
    ff -i in.nut -vf alphaextract -c:v hap -format hap_alpha_only -f rawvideo from-gray
    expect_same_file from-alpha from-gray
}

# exr PIXEL_FORMAT DEPTH EXPRESSIONS: two flat frames, as 1.exr and 2.exr.
exr() { ff -f lavfi -i "nullsrc=s=6x6:d=0.08,format=$1,geq=$3" -format "$2" %d.exr; }

# expect_hdr 'R G B A' OPTION...: the EXR files come back as those halves.
expect_hdr() {
    ff -i %d.exr -c:v hap -format hap_hdr "${@:2}" out.mov
    ff -i out.mov -f rawvideo out.raw
    expect_equal "$(size_of out.raw)" $((2 * 6 * 6 * 8))
    expect_equal "$(od -An -v -tx2 -w8 out.raw | sort -u)" " $1"
}

test_exr_keeps_its_range() {
    local depth
    for depth in half float; do
        exr gbrpf32 "$depth" r=1000:g=0.25:b=-2
        expect_hdr '63d0 3400 0000 3c00'
        expect_hdr '63d0 3400 c000 3c00' -signed 1
        exr gbrapf32 "$depth" r=8:g=4:b=2:a=1
        expect_hdr '4800 4400 4000 3c00'
        exr grayf32 "$depth" lum=16
        expect_hdr '4c00 4c00 4c00 3c00'
    done
}

test_hdr_takes_ordinary_video() {
    ff -f lavfi -i testsrc2=s=64x48 -frames:v 1 -c:v rawvideo in.nut
    ff -i in.nut -c:v hap -format hap_hdr out.mov
    ff -planar_float 1 -i out.mov -pix_fmt rgb24 -c:v rawvideo out.nut
    expect_at_least "$(psnr out.nut in.nut format=rgb24)" 2000 'PSNR'
}

run_tests "$@"
