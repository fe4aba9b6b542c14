# shellcheck shell=bash
# Source this after lib.sh. ffmpeg carries on after an error, which most programs do not.
# These helpers read a file with two that stop: doc/examples/decode_md5.c and the movie filter.

# strict_md5 FILE: the MD5 of the decoded video, or of the audio if there is none. Fails at the first error.
strict_md5() {
    local output
    make_in "$BUILD" -s example/decode_md5 >&2 || return
    output=$("$BUILD_DIR/example/decode_md5" "$1") || return
    echo "${output#* }"
}

# expect_strict_clients_agree FILE: each gets all that ffmpeg decodes, from every audio and video stream.
# Check ffmpeg's own output first. The filter needs a file name without : , ; [ ] or quotes.
expect_strict_clients_agree() {
    local index type format expected output source
    local -A first
    while IFS=, read -r index type format _; do
        case $type in
        video) source=movie output=(-fps_mode passthrough -noautoscale -c:v rawvideo) ;;
        audio) source=amovie output=(-c:a "$([[ $format == u8 ]] && echo pcm_u8 || echo pcm_s16le)") ;;
        *) continue ;;
        esac
        expected=$(ff -v fatal -i "$1" -map "0:$index" "${output[@]}" -f md5 -)
        first[$type]=${first[$type]:-$expected}
        is_enabled "${source^^}_FILTER" || continue
        expect_equal "$(ff -v fatal -filter_complex "$source=$1:si=$index" "${output[@]}" -f md5 -)" "$expected"
    done < <(probe -v fatal -show_entries stream=index,codec_type,sample_fmt "$1")
    expect_equal "MD5=$(strict_md5 "$1")" "${first[video]:-${first[audio]-}}"
}
