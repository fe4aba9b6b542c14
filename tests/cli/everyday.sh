#!/usr/bin/env bash
# The build that make demo leaves reads the files that users bring, and writes those that they can pass on.
. "$(dirname "$0")/lib.sh"
. "$(dirname "$0")/product-lib.sh"

CLIP=(-f lavfi -i 'testsrc2=s=64x48:r=10:d=0.3' -f lavfi -i 'sine=d=0.3')

need_everyday_build() {
    [[ $(build_setting "$BUILD" profile) =~ quick|full ]] || skip "this build leaves the everyday formats out"
}

need_product() {
    ! is_reduced "$BUILD" || skip "this is a reduced build"
    need_config LIBZIMG LIBFREETYPE LIBHARFBUZZ LIBFONTCONFIG
}

codecs_of() { probe -show_entries stream=codec_name "$1" | tr -d , | xargs; }

# Each sample's picture is #E08020 all over.
expect_orange() {
    local red green blue
    ff -xerror -i "$1" -frames:v 1 -s 1x1 -pix_fmt rgb24 -f rawvideo pixel
    read -r red green blue < <(od -An -tu1 pixel)
    (((red - 0xE0) ** 2 + (green - 0x80) ** 2 + (blue - 0x20) ** 2 < 200)) || fail "$1 shows $red $green $blue"
}

# Each sample's audio is a sine that peaks at 4096.
expect_sine() {
    local peak
    ff -xerror -i "$1" -vn -f s16le samples
    peak=$(od -An -v -w2 -td2 --endian=little samples | sort -n | tail -n 1)
    ((peak > 3500 && peak < 5500)) || fail "$1 peaks at $peak"
}

test_everyday_files_are_read() {
    local sample types
    need_everyday_build
    need_config LIBDAV1D
    for sample in "$SAMPLES"/everyday/*; do
        types=$(probe -show_entries stream=codec_type "$sample")
        [[ $types =~ video|audio ]] || fail "$sample has no stream"
        [[ $types != *video* ]] || expect_orange "$sample"
        [[ $types != *audio* ]] || expect_sine "$sample"
    done
}

test_libvpx_keeps_the_alpha_of_webm() {
    need_config LIBVPX_VP9_ENCODER LIBVPX_VP9_DECODER
    ff -f lavfi -i 'color=red@0.5:s=16x16:d=0.04,format=yuva420p' logo.webm
    # FFmpeg's own VP9 decoder, which comes first, drops it.
    ff -c:v libvpx-vp9 -i logo.webm -pix_fmt rgba -f rawvideo pixels
    [[ $(peek pixels 3 1) =~ ^(7[ef]|8[01])$ ]]
}

# We have no way to write a sample of these.
test_the_other_decoders_are_there() {
    local name
    need_everyday_build
    for name in DXV NOTCHLC SVQ3 MACE3 MACE6 QDM2 QDMC QDRAW WMAV1 WMAPRO PCM_{F64BE,S32BE,U24LE,ALAW,DVD,BLURAY}; do
        is_enabled "${name}_DECODER" || fail "there is no $name decoder"
    done
}

test_everyday_files_are_written_with_no_codec_named() {
    local file
    need_everyday_build
    need_config LIBX264 LIBVPX LIBOPUS LIBVORBIS LIBMP3LAME
    for file in 'mp4 h264 aac' 'webm vp9 opus' 'mp3 mp3' 'mkv h264 vorbis' 'avi mpeg4 mp3'; do
        if [[ $file == mp3* ]]; then ff "${CLIP[@]}" -vn out.mp3; else ff "${CLIP[@]}" "out.${file%% *}"; fi
        expect_equal "$(codecs_of "out.${file%% *}")" "${file#* }"
        expect_sine "out.${file%% *}"
    done
}

test_y4m_passes_through_a_pipe() {
    need_everyday_build
    ff -f lavfi -i color=0xE08020:s=16x16:d=0.04,format=yuv420p -f yuv4mpegpipe - | ff -i - -c:v hap out.mov
    expect_orange out.mov
}

# frames HEADER PIXEL: three pictures of 8x8 pixels, as a renderer sends them.
frames() {
    local picture
    picture=$(printf "$2%.0s" {1..64})
    for _ in 1 2 3; do printf '%b' "$1" && bytes "$picture"; done
}

test_ppm_from_a_pipe_becomes_hap() {
    need_config IMAGE_PPM_PIPE_DEMUXER PPM_DECODER
    frames 'P6\n8 8\n255\n' e08020 | expect_silence ff -v warning -i - -c:v hap out.mov
    expect_equal "$(probe -show_entries stream=codec_tag_string,nb_frames out.mov)" Hap1,3
    expect_orange out.mov
}

# FFmpeg's probe does not know a PAM header that starts with a keyword, so the format is named.
test_pam_from_a_pipe_keeps_its_alpha_in_hap() {
    need_config IMAGE_PAM_PIPE_DEMUXER PAM_DECODER
    frames 'P7\nWIDTH 8\nHEIGHT 8\nDEPTH 4\nMAXVAL 255\nTUPLTYPE RGB_ALPHA\nENDHDR\n' e0802060 |
        expect_silence ff -v warning -f pam_pipe -i - -c:v hap -format hap_alpha out.mov
    expect_equal "$(probe -show_entries stream=codec_tag_string,nb_frames out.mov)" Hap5,3
    expect_equal "$(ff -i out.mov -vf alphaextract -f rawvideo - | od -An -v -tx1 -w1 | uniq -c | xargs)" '192 60'
    expect_orange out.mov
}

test_the_version_is_short() {
    need_product
    expect_short_version ff
}

test_the_filters_for_a_show_work() {
    need_product
    expect_show_filters ff
}

test_text_is_drawn_in_a_font_found_by_name() {
    need_product
    expect_text ff ''
    expect_text ff ':font=DejaVu Serif'
}

run_tests "$@"
