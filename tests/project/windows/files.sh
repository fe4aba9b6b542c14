#!/usr/bin/env bash
# What tends to differ on Windows: names, pipes and large files.
. "$(dirname "$0")/lib.sh"

ONE_OF_EACH=(hap/HapM.mov rpza/opcodes.mov h2o/stereo-8bit.h2o h2o/GAME.AP heptafon/all-modes.hep uvs/yv12.ogv)

test_names_with_spaces_and_letters_beyond_ascii() {
    local sample copy
    set_up
    mkdir 'Süße Träume'
    for sample in "${ONE_OF_EACH[@]}"; do
        copy="Süße Träume/映像 клип.${sample##*.}"
        cp "$SAMPLES/$sample" "$copy"
        expect_equal "$(frames_by windows_ff -i "$copy")" "$(frames_by ff -i "$copy")"
    done
    windows_ff -i 'Süße Träume/映像 клип.ogv' -c:v hap '出力 файл.mov'
    expect_equal "$(probe -show_entries stream=codec_name '出力 файл.mov')" hap
}

# expect_piped SAMPLE FORMAT OPTION...: one program writes the format to a pipe, and another reads it there.
# How audio from a pipe is cut into frames depends on timing, so one sum covers it all.
expect_piped() {
    local write=(-i "$SAMPLES/$1" "${@:3}" -f "$2" -)
    expect_equal "$(windows_ff "${write[@]}" | windows_ff -xerror -f "$2" -i - -f md5 - | tr -d '\r')" \
        "$(ff "${write[@]}" | ff -xerror -f "$2" -i - -f md5 -)"
}

test_pipes() {
    set_up
    expect_piped hap/HapY.mov avi -c copy
    expect_piped rpza/opcodes.mov avi -c copy
    expect_piped heptafon/all-modes.hep heptafon
    expect_piped uvs/yv12.ogv ogg -c:v uvs
    # shellcheck disable=SC2002 # a pipe, not a file
    expect_equal "$(cat "$SAMPLES/h2o/pcm.h2o" | frames_by windows_ff -i -)" "$(frames_by ff -i "$SAMPLES/h2o/pcm.h2o")"
}

test_a_file_over_4_gib() {
    set_up
    ff -f lavfi -i testsrc2=s=64x48:r=1:d=5 -c:v hap small.mov
    spread_over_4_gib small.mov large.mov
    expect_equal "$(frames_by windows_ff -i large.mov)" "$(frames_by ff -i large.mov)"
    expect_equal "$(frames_by windows_ff -ss 4 -i large.mov)" "$(frames_by ff -ss 4 -i large.mov)"
}

run_tests "$@"
