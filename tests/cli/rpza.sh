#!/usr/bin/env bash
# RPZA: streams from FFmpeg's encoder, seeking, damage and limits.
. "$(dirname "$0")/lib.sh"

MOVIE=$SAMPLES/rpza/opcodes.mov

# picture_sums FFMPEG_OPTION...: an MD5 for each picture.
picture_sums() { ff "$@" -fps_mode passthrough -f framemd5 - | sed -n 's/^0,.* //p'; }

# packet_field FILE NUMBER FIELD
packet_field() { probe -show_entries "packet=$3" "$1" | sed -n "$(($2 + 1))p"; }

# encode FILE SIZE ENCODER_OPTION...: 12 frames at 10 a second.
encode() {
    need_config RPZA_ENCODER TESTSRC2_FILTER LAVFI_INDEV
    ff -f lavfi -i testsrc2=s=160x120:r=10:d=1.2 -s "$2" -c:v rpza "${@:3}" "$1"
}

# expect_exact_seeks FILE FRAME_RATE
expect_exact_seeks() {
    local frame count
    picture_sums -i "$1" >all
    count=$(wc -l <all)
    for ((frame = 1; frame < count; frame += 1 + frame / 3)); do
        expect_equal "$(picture_sums -ss "$((frame * 1000000 / $2))us" -i "$1")" "$(tail -n "+$((frame + 1))" all)"
    done
}

test_decodes_the_encoders_output_as_stock_does() {
    local size threshold
    need_stock
    for size in 160x120 67x45 4x4; do
        for threshold in 1 12; do
            encode clip.mov "$size" -sixteen_color_thresh "$threshold" -skip_frame_thresh "$((1 + threshold / 6))"
            stock_ff -i clip.mov -f rawvideo expected
            expect_silence ff -xerror -i clip.mov -f rawvideo actual
            expect_same_file actual expected
        done
    done
}

test_every_avi_tag() {
    local tag
    for tag in azpr rpza RPZA; do
        ff -i "$MOVIE" -c copy -tag:v "$tag" clip.avi
        expect_equal "$(probe -show_entries stream=codec_name,codec_tag_string clip.avi)" "rpza,$tag"
        expect_equal "$(picture_sums -i clip.avi)" "$(picture_sums -i "$MOVIE")"
    done
}

test_seeks_in_the_encoders_output() {
    encode clip.mov 160x120
    expect_exact_seeks clip.mov 10
    encode clip.avi 160x120
    expect_exact_seeks clip.avi 10
}

test_seeks_past_false_keyframes_in_avi() {
    encode clip.mov 160x120
    ff -i clip.mov -c copy -r 10 clip.avi
    expect_equal "$(packet_field clip.avi 5 flags)" K__
    expect_exact_seeks clip.avi 10
}

# No frame is marked here either, but the sixth of the ten paints everything.
test_seeking_stops_at_a_true_keyframe() {
    ff -stream_loop 1 -i "$MOVIE" -c copy twice.mov
    expect_equal "$(probe -read_intervals '99%+#1' -show_entries packet=pos twice.mov)" \
        "$(packet_field twice.mov 5 pos)"
}

test_invalid_opcode() {
    cp "$MOVIE" bad.mov
    poke bad.mov "$(($(packet_field bad.mov 1 pos) + 7))" e0
    expect_error 'Invalid opcode at byte 7 of 1067, in the block at 8,0' ff -xerror -i bad.mov -f null -
}

test_decoding_goes_on_after_damage() {
    ff -stream_loop 1 -i "$MOVIE" -c copy twice.mov
    picture_sums -i twice.mov >expected
    poke twice.mov "$(($(packet_field twice.mov 1 pos) + 7))" e0
    expect_message 'Invalid opcode' picture_sums -i twice.mov >actual
    expect_equal "$(sed '2,5s/.*/damaged/' actual)" "$(sed '2,5s/.*/damaged/' expected)"
}

test_cut_file() {
    local avi=$SAMPLES/rpza/azpr.avi
    head -c "$(($(size_of "$avi") - 100))" "$avi" >cut.avi
    expect_message 'Frame cut short at byte [0-9]+ of [0-9]+, in the block at' picture_sums -i cut.avi >actual
    expect_equal "$(sed '$s/.*/cut/' actual)" "$(picture_sums -i "$avi" | sed '$s/.*/cut/')"
    expect_error 'corrupt' ff -xerror -i cut.avi -f null -
}

test_odd_header_is_only_a_warning() {
    cp "$MOVIE" odd.mov
    poke odd.mov "$(packet_field odd.mov 0 pos)" 00 000001
    expect_message 'Frame header is 00000001, where E10006AA was expected' \
        picture_sums -v warning -xerror -i odd.mov >actual
    expect_equal "$(<actual)" "$(picture_sums -i "$MOVIE")"
}

test_max_pixels() {
    expect_silence ff -max_pixels "$((128 * 64))" -i "$MOVIE" -f null -
    expect_error 'exceeds specified max pixel count' ff -max_pixels "$((96 * 64 - 1))" -i "$MOVIE" -f null -
}

test_huge_picture_is_refused() {
    cp "$MOVIE" huge.mov
    poke huge.mov "$(($(LC_ALL=C grep -abo rpza huge.mov | sed -n '1s/:.*//p') + 28))" ffff ffff
    expect_error 'Picture size 65535x65535 is invalid' capped ff -i huge.mov -f null -
}

# The header's 24-bit length wraps.
test_frame_of_over_16_mib() {
    need_config RPZA_ENCODER
    ff -f rawvideo -pixel_format rgb555 -video_size 4096x2052 \
        -i <(yes 0aZ9~ | head -c "$((4096 * 2052 * 2))") -c:v rpza -sixteen_color_thresh 0 big.mov
    (($(packet_field big.mov 0 size) > 1 << 24))
    expect_silence ff -v warning -xerror -i big.mov -f null -
}

run_tests "$@"
