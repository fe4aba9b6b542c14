#!/usr/bin/env bash
# Hap Image: single files, numbered sequences and pipes.
. "$(dirname "$0")/lib.sh"
. "$(dirname "$0")/strict-lib.sh"
. "$(dirname "$0")/wrappers-lib.sh"

IMAGE=$SAMPLES/still/HapY.hpz

# encode SIZE FRAMES OUTPUT_OPTION...
encode() {
    need_config LAVFI_INDEV TESTSRC_FILTER HAP_ENCODER IMAGE2_MUXER IMAGE2_DEMUXER
    ff -f lavfi -i "testsrc=s=$1" -frames:v "$2" "${@:3}"
}

tag_of() { probe -show_entries stream=codec_tag_string "$1"; }

test_each_variant_is_what_a_movie_holds() {
    local format
    for format in hap hap_alpha hap_q hap_q_alpha hap_alpha_only hap_r hap_hdr; do
        encode 37x21 3 -c:v hap -format "$format" movie.mov
        encode 37x21 3 -format "$format" %02d.hpz
        encode 37x21 1 -format "$format" one.hpz
        expect_same_file one.hpz 01.hpz
        expect_equal "$(peek one.hpz 0 16)" 88486170080000052500000015000000
        expect_equal "$(picture_sums -xerror -i %02d.hpz)" "$(picture_sums -i movie.mov)"
        expect_equal "$(picture_sums -xerror -i one.hpz)" "$(picture_sums -i movie.mov -frames:v 1)"

        ff -i movie.mov -c copy copy%d.hpz
        expect_same_file copy3.hpz 03.hpz
        ff -i %02d.hpz -c copy copy.mov
        expect_equal "$(tag_of copy.mov)" "$(tag_of movie.mov)"
        expect_equal "$(picture_sums -i copy.mov)" "$(picture_sums -i movie.mov)"
    done
}

test_options_of_image_sequences() {
    encode 16x16 6 -start_number 10 %d.hpz
    picture_sums -start_number 10 -i %d.hpz >all
    expect_equal "$(wc -l <all)" 6
    expect_equal "$(probe -framerate 3 -start_number 10 -show_entries format=duration %d.hpz)" 2.000000
    expect_equal "$(picture_sums -framerate 2 -start_number 10 -ss 2 -i %d.hpz)" "$(tail -n 2 all)"
    expect_equal "$(picture_sums -loop 1 -start_number 10 -i %d.hpz -frames:v 12)" "$(cat all all)"
    expect_equal "$(picture_sums -pattern_type glob -i '*.hpz')" "$(<all)"
    expect_equal "$(picture_sums -loop 1 -i 10.hpz -frames:v 3 | uniq)" "$(head -n 1 all)"
    expect_strict_clients_agree 10.hpz

    encode 16x16 6 -update 1 last.hpz
    expect_same_file last.hpz 15.hpz
    expect_error 'more than one file with the same name' encode 16x16 2 two.hpz
}

test_images_one_after_another_in_a_pipe() {
    encode 16x16 4 %d.hpz
    encode 16x16 4 -f hpz - >stream
    cat [1-4].hpz >joined
    expect_same_file stream joined
    expect_equal "$(picture_sums -i - < <(cat stream))" "$(picture_sums -i %d.hpz)"
    expect_equal "$(picture_sums -framerate 1 -ss 2 -i stream)" "$(picture_sums -start_number 3 -i %d.hpz)"
    cp stream stream.hpz
    expect_message 'Use -f hpz for all' ff -v warning -f image2 -i stream.hpz -f null -
    expect_equal "$(picture_sums -loop 1 -i stream -frames:v 8)" "$(picture_sums -stream_loop 1 -i %d.hpz)"
}

test_size_and_variant_may_change() {
    local file threads
    encode 32x16 1 1.hpz
    encode 16x32 1 -format hap_alpha 2.hpz
    encode 32x16 1 -format hap_q 3.hpz
    for file in [1-3].hpz; do picture_sums -i "$file" -pix_fmt rgba; done >expected
    for threads in 1 3; do
        picture_sums -xerror -threads "$threads" -i %d.hpz -noautoscale -pix_fmt rgba >got
        expect_same_file got expected
    done
    ff -i %d.hpz -c copy copy%d.hpz
    expect_same_file copy2.hpz 2.hpz
}

test_sections_in_any_order_and_form() {
    {
        bytes 88486170 02000077 abcd 000000c9 01000000 ff
        tail -c +17 "$IMAGE"
        bytes 00000005 08000000 26000000 16000000 01000078 00
    } >shuffled
    expect_equal "$(picture_sums -xerror -i shuffled)" "$(picture_sums -i "$IMAGE")"
    expect_equal "$(picture_sums -xerror -i - < <(cat shuffled shuffled) | uniq -c | tr -d ' ')" "2$(picture_sums -i "$IMAGE")"
}

test_bare_frames_under_other_names_stay_bare() {
    encode 16x16 1 one.hpz
    encode 16x16 1 -c:v hap -f image2 %d.bin
    tail -c +17 one.hpz >frame
    expect_same_file 1.bin frame
    expect_equal "$(picture_sums -f image2 -c:v hap -video_size 16x16 -i %d.bin)" "$(picture_sums -i one.hpz)"
}

test_a_bad_file_does_not_end_a_sequence() {
    local bad
    for bad in 1 2; do
        encode 16x16 5 %d.hpz
        picture_sums -i %d.hpz | sed "${bad}d" >expected
        head -c 30 5.hpz >"$bad.hpz"
        expect_message 'cut short' picture_sums -i %d.hpz >got
        expect_same_file got expected
        expect_error 'cut short' ff -xerror -i %d.hpz -f null -
    done
}

test_cut_and_forged_files() {
    local case
    for case in '010 without giving its size' '016 without a frame' '100 has 84 of its frame.s 856 bytes'; do
        head -c $((10#${case:0:3})) "$IMAGE" >bad.hpz
        expect_error "${case:4}" ff -i bad.hpz -f null -
    done
    for case in '08 00000000 invalid size' '08 ffffff7f is invalid' '04 04000005 too short' '00 00000000 signature'; do
        cp "$IMAGE" bad.hpz
        poke bad.hpz $((10#${case:0:2})) "${case:3:8}"
        expect_error "${case:12}" capped ff -f hpz -i bad.hpz -f null -
    done
    { head -c 16 "$IMAGE" && bytes 000000ab ffffff7f 0000; } >bad.hpz
    expect_error 'cut short' capped ff -i - -f null - < <(cat bad.hpz)
    expect_error 'only codec hap|only.*hap' ff -i "$IMAGE" -c:v rawvideo -f hpz other.hpz
}

run_tests "$@"
