#!/usr/bin/env bash
# RPZA: streams from FFmpeg's encoder, seeking, damage and limits.
. "$(dirname "$0")/lib.sh"

MOVIE=$SAMPLES/rpza/opcodes.mov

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

test_audio_starts_at_the_target_and_earlier_frames_are_discarded() {
    local file
    need_config SINE_FILTER
    encode clip.mov 160x120
    for file in audio.mov audio.avi; do
        ff -i clip.mov -f lavfi -i sine=r=10240:d=1.2 -c:v copy -r 10 -c:a pcm_s16le "$file"
        probe -read_intervals '0.8%+#12' -show_entries packet=codec_type,pts_time,flags "$file" >packets
        expect_equal "$(grep video packets | sed -n '1,2p;8,9p' | xargs)" \
            'video,0.000000,KD_ video,0.100000,_D_ video,0.700000,_D_ video,0.800000,___'
        expect_equal "$(grep -m 1 audio packets)" audio,0.800000,K__
    done
}

test_cut_copy() {
    encode clip.mov 160x120
    ff -ss 0.5 -i clip.mov -c copy part.mov
    expect_equal "$(picture_sums -i part.mov)" "$(picture_sums -i clip.mov | sed 1,5d)"
    expect_exact_seeks part.mov 10
}

# A pipe can go back to the first frame only while that is in the buffer.
test_seeks_in_a_pipe() {
    encode small.mov 32x24 -movflags faststart
    expect_equal "$(picture_sums -ss 0.5 -i - < <(cat small.mov))" "$(picture_sums -i small.mov | sed 1,5d)"
    encode large.mov 1280x720 -movflags faststart
    expect_message 'cannot be sought exactly in a pipe' ff -v warning -ss 0.5 -i - -f null - < <(cat large.mov)
}

test_file_over_4_gib() {
    encode clip.mov 32x24
    spread_over_4_gib clip.mov large.mov
    expect_equal "$(picture_sums -xerror -i large.mov)" "$(picture_sums -i clip.mov)"
    expect_exact_seeks large.mov 10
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
