#!/usr/bin/env bash
# The build that make demo leaves reads the files that users bring, and writes those that they can pass on.
. "$(dirname "$0")/lib.sh"

CLIP=(-f lavfi -i 'testsrc2=s=64x48:r=10:d=0.3' -f lavfi -i 'sine=d=0.3')

need_everyday_build() {
    [[ $(build_setting "$BUILD" profile) =~ quick|full ]] || skip "this build leaves the everyday formats out"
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

test_webm_keeps_its_alpha() {
    need_config LIBVPX_VP9_ENCODER LIBVPX_VP9_DECODER
    ! is_enabled VP9_DECODER || skip "FFmpeg's own VP9 decoder comes first in this build"
    ff -f lavfi -i 'color=red@0.5:s=16x16:d=0.04,format=yuva420p' logo.webm
    ff -i logo.webm -pix_fmt rgba -f rawvideo pixels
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

run_tests "$@"
