#!/usr/bin/env bash
# QuickTime tracks with edits, and with several sample descriptions.
. "$(dirname "$0")/lib.sh"
. "$(dirname "$0")/strict-lib.sh"
. "$(dirname "$0")/wrappers-lib.sh"

MAC=$SAMPLES/mac

# timed_pictures FILE [INPUT_OPTION...]: each picture's time in milliseconds, its size in bytes and its checksum.
timed_pictures() {
    ff -xerror "${@:2}" -i "$1" -map 0:v -fps_mode passthrough -noautoscale -enc_time_base 1:1000 -f framecrc - |
        awk -F ', *' '!/^#/ { print $3, $5, $6 }'
}

test_a_copy_plays_as_its_edits_do() {
    local copy
    cp "$MAC/three-edits.bin" edited
    timed_pictures edited -fflags +norestart >expected
    expect_equal "$(wc -l <expected)" 15
    expect_equal "$(timed_pictures edited)" "$(<expected)"
    expect_strict_clients_agree edited
    for copy in flat.mov flat.mkv; do
        expect_silence ff -i edited -map 0 -c copy "$copy"
        expect_equal "$(timed_pictures "$copy")" "$(<expected)"
        expect_equal "$(probe -show_entries packet=pts "$copy" | wc -l)" 15
    done
}

test_edits_that_a_copy_would_spoil_name_a_remedy() {
    need_config FFV1_ENCODER
    expect_message 'a stream copy would spoil.*-c:v ffv1' \
        ff -v warning -fflags +norestart -i "$MAC/three-edits.bin" -c:v ffv1 kept.mkv
    expect_equal "$(picture_sums -i kept.mkv -pix_fmt rgb24)" \
        "$(picture_sums -i "$MAC/three-edits.bin" -vf format=bgr0 -pix_fmt rgb24)"
}

test_an_edits_rate_gets_a_warning() {
    local rate
    cp "$MAC/half-speed-edit.mov" edited.mov
    expect_message 'should play at 0.5 times normal speed' ff -v warning -i edited.mov -f null -
    rate=$(($(atom_offset edited.mov elst) + 24))
    poke edited.mov $rate ffff0000
    expect_message 'should play at -1 times' ff -v warning -i edited.mov -f null -
    poke edited.mov $rate 00010000
    expect_silence ff -v warning -i edited.mov -f null -
}

test_two_hap_variants_give_every_frame() {
    cp "$MAC/two-hap-variants.mov" joined.mov
    expect_silence ff -v warning -i joined.mov -f null -
    expect_strict_clients_agree joined.mov
    ff -i joined.mov -c copy copy.mov
    expect_equal "$(timed_pictures copy.mov)" "$(timed_pictures joined.mov)"
    expect_equal "$(timed_pictures copy.mov | wc -l)" "$(probe -show_entries stream=nb_frames joined.mov)"
}

test_each_part_has_its_own_size() {
    local frame time
    cp "$MAC/two-rpza-sizes.mov" joined.mov
    expect_message 'changes size, from 32x16 to 64x32 at 1.000 s' ff -v warning -i joined.mov -f null -
    expect_equal "$(probe -show_entries frame=width,height joined.mov | cut -d , -f 1,2 | uniq -c | xargs)" '10 32,16 10 64,32'
    expect_strict_clients_agree joined.mov
    timed_pictures joined.mov >whole
    for ((frame = 1; frame <= $(wc -l <whole); frame++)); do
        time=$(sed -n "${frame}s/ .*/ms/p" whole)
        expect_equal "$(timed_pictures joined.mov -copyts -ss "$time")" "$(tail -n "+$frame" whole)"
    done
}

test_frames_of_another_codec_are_counted_and_can_be_had() {
    need_config RAWVIDEO_DECODER
    expect_message '10 of its 11 frames are left out.*-c:v rpza before -i' \
        ff -v warning -i "$MAC/raw-then-rpza.mov" -f null -
    expect_equal "$(timed_pictures "$MAC/raw-then-rpza.mov" | wc -l)" 1
    expect_message '1 of its 11 frames are misread' ff -v warning -c:v rpza -i "$MAC/raw-then-rpza.mov" -f framecrc all
    expect_equal "$(grep -c '^0,' all)" 11
}

test_audio_of_another_format_is_counted() {
    expect_message "11025 of its 22050 samples are misread, starting with 'twos' at 1.000 s" \
        ff -v warning -i "$MAC/two-audio-formats.mov" -c copy -f null -
}

test_a_copy_keeps_video_without_keyframe_flags() {
    local copy
    need_stock
    need_config LAVFI_INDEV TESTSRC2_FILTER SINE_FILTER
    stock_ff -f lavfi -i testsrc2=s=64x48:r=10:d=1 -f lavfi -i sine=d=1 -c:v rpza -c:a pcm_u8 unflagged.avi
    expect_equal "$(probe -fflags +norestart -select_streams v -show_entries packet=flags unflagged.avi | sort -u)" ___
    for copy in copy.avi copy.mov copy.mkv; do
        ff -i unflagged.avi -c copy "$copy"
        expect_equal "$(timed_pictures "$copy")" "$(timed_pictures unflagged.avi)"
    done
    expect_strict_clients_agree copy.mov
}

run_tests "$@"
