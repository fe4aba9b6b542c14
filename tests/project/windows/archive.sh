#!/usr/bin/env bash
# The zip that make windows writes works when it is unpacked.
. "$(dirname "$0")/lib.sh"
. "$(dirname "$0")/../../cli/product-lib.sh"

test_only_its_own_dlls_and_those_of_windows_are_needed() {
    local dll
    unpack_archive
    x86_64-w64-mingw32-objdump -p "$PROGRAMS"/* | sed -n 's/.*DLL Name: //p' | sort -u >needed
    grep -i '^kernel32' needed
    while read -r dll; do
        [[ -f $PROGRAMS/$dll || ! $dll =~ ^(lib|zlib|SDL) ]] || fail "$dll is not in the archive"
    done <needed
}

test_everyday_files_become_hap() {
    local sample
    unpack_archive
    for sample in "$SAMPLES"/everyday/*; do
        windows_ff -xerror -i "$sample" -c:v hap -c:a pcm_s16le out.mov
        [[ $(frames_by ff -i out.mov) ]] || fail "nothing came of $sample"
    done
}

test_everyday_files_are_written() {
    local file
    unpack_archive
    for file in 'mp4 h264 aac' 'webm vp9 opus' 'mkv h264 vorbis' 'avi mpeg4 mp3'; do
        windows_ff -f lavfi -i testsrc2=s=64x48:d=0.2 -f lavfi -i sine=d=0.2 "out.${file%% *}"
        expect_equal "$(probe -show_entries stream=codec_name "out.${file%% *}" | tr -d , | xargs)" "${file#* }"
    done
}

test_hap_is_written_as_on_this_system() {
    local format encode
    unpack_archive
    for format in hap hap_q_alpha hap_r hap_hdr; do
        encode=(-i "$SAMPLES/hap/HapM.mov" -c:v hap -format "$format" -compressor none)
        expect_equal "$(frames_by windows_ff "${encode[@]}")" "$(frames_by ff "${encode[@]}")"
    done
}

test_the_version_is_short() {
    unpack_archive
    expect_short_version windows_ff
}

test_the_filters_for_a_show_work() {
    unpack_archive
    expect_show_filters windows_ff
}

# Wine's folder of fonts starts empty.
test_text_is_drawn_in_a_font_from_a_file_or_from_windows() {
    local fonts=/usr/share/fonts/truetype/dejavu
    unpack_archive
    cp "$fonts"/DejaVuS{ans,erif}.ttf "${WINEPREFIX:?}/drive_c/windows/Fonts/"
    cp "$fonts/DejaVuSerif.ttf" .
    expect_text windows_ff ''
    expect_text windows_ff :fontfile=DejaVuSerif.ttf
    mv text from-file
    expect_text windows_ff ':font=DejaVu Serif'
    expect_same_file text from-file
}

test_ffplay_and_ffprobe_run() {
    unpack_archive
    expect_message 'Video: hap' wine "$PROGRAMS/ffprobe.exe" "$SAMPLES/hap/HapY.mov"
    SDL_VIDEODRIVER=dummy SDL_AUDIODRIVER=dummy expect_message 'M-V' \
        timeout 60 wine "$PROGRAMS/ffplay.exe" -stats -autoexit "$SAMPLES/hap/HapY.mov"
}

test_a_program_links_its_libraries() {
    local flags
    unpack_archive
    mv "$UNPACKED" quintet
    flags=$(PKG_CONFIG_LIBDIR=quintet/lib/pkgconfig pkg-config --cflags --libs libavformat libavcodec libavutil)
    # shellcheck disable=SC2086 # a list of flags
    x86_64-w64-mingw32-gcc quintet/doc/examples/decode_md5.c $flags -o quintet/bin/decode_md5.exe
    expect_equal "$(wine quintet/bin/decode_md5.exe "$SAMPLES/hap/HapM.mov" | tr -d '\r')" \
        "hap $(ff -i "$SAMPLES/hap/HapM.mov" -fps_mode passthrough -f rawvideo md5:)"
}

test_manual_and_licences() {
    local name
    unpack_archive
    grep 'General Public' "$UNPACKED/README.txt"
    [[ -s $UNPACKED/doc/hap.md && -s $UNPACKED/lib/avcodec.lib ]]
    for name in ffmpeg zlib snappy libsdl2 x264 dav1d libvpx opus libogg libvorbis lame \
        zimg freetype harfbuzz fontconfig expat; do
        [[ $(find "$UNPACKED/licences/$name"_* -type f) ]] || fail "$name has no licence"
    done
}

run_tests "$@"
