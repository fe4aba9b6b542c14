#!/usr/bin/env bash
# RPZA: streams from our encoder, its keyframes, damage and limits.
. "$(dirname "$0")/lib.sh"
. "$(dirname "$0")/strict-lib.sh"

MOVIE=$SAMPLES/rpza/opcodes.mov

# packet_field FILE NUMBER FIELD
packet_field() { probe -show_entries "packet=$3" "$1" | sed -n "$(($2 + 1))p"; }

# encode FILE SIZE ENCODER_OPTION...: 12 frames at 10 a second.
encode() {
    need_config RPZA_ENCODER TESTSRC2_FILTER LAVFI_INDEV
    ff -f lavfi -i testsrc2=s=160x120:r=10:d=1.2 -s "$2" -c:v rpza "${@:3}" "$1"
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

# keyframes ENCODER_OPTION...: the numbers of the marked frames, which must be those that the decoder finds whole.
keyframes() {
    local marked
    need_config RPZA_ENCODER TESTSRC_FILTER LAVFI_INDEV
    ff -f lavfi -i testsrc=s=96x64:r=10:d=3 -c:v rpza "$@" keys.mov
    marked=$(probe -show_entries packet=flags keys.mov | awk '/K/ { print NR - 1 }' | xargs)
    expect_equal "$(probe -show_entries frame=pict_type keys.mov | awk '/I/ { print NR - 1 }' | xargs)" "$marked"
    echo "$marked"
}

test_encoder_writes_and_marks_keyframes() {
    expect_equal "$(keyframes)" '0 12 24'
    expect_equal "$(keyframes -g 10)" '0 10 20'
    expect_equal "$(keyframes -g 0)" "$(seq -s ' ' 0 29)"
    expect_equal "$(keyframes -g -1)" 0
    expect_equal "$(keyframes -g 20 -force_key_frames 0.5)" '0 5 25'
    expect_equal "$(keyframes -g -1 -vf "lutrgb=negval:negval:negval:enable='gte(n,7)'")" '0 7'
}

# Our second release wrote this from odd.mov, with -g 3. The sum is stock FFmpeg's.
test_file_written_by_0_2() {
    expect_equal "$(ff -xerror -i "$SAMPLES/rpza/written-by-0.2.mov" -pix_fmt rgb555le -c:v rawvideo -f md5 -)" MD5=a59926a937e4328fcf52b88f8bb6ba63
}

# Our own encoder wrote this from testsrc2, with every kind of opcode. The sum is stock FFmpeg's.
test_file_written_by_0_3() {
    expect_equal "$(ff -xerror -i "$SAMPLES/rpza/written-by-0.3.mov" -pix_fmt rgb555le -c:v rawvideo -f md5 -)" \
        MD5=5df10c2b4d00a071b53c2fc1efffb464
}

test_file_over_4_gib() {
    encode clip.mov 32x24
    spread_over_4_gib clip.mov large.mov
    expect_equal "$(picture_sums -xerror -i large.mov)" "$(picture_sums -i clip.mov)"
    expect_equal "$(picture_sums -ss 0.7 -i large.mov)" "$(picture_sums -i clip.mov | sed 1,7d)"
}

test_invalid_opcode() {
    cp "$MOVIE" bad.mov
    poke bad.mov "$(($(packet_field bad.mov 1 pos) + 7))" e0
    expect_error 'Invalid opcode at byte 7 of 1067, in the block at 8,0' ff -xerror -i bad.mov -f null -
    expect_strict_clients_agree bad.mov
}

test_decoding_goes_on_after_damage() {
    ff -stream_loop 1 -i "$MOVIE" -c copy twice.mov
    picture_sums -i twice.mov >expected
    poke twice.mov "$(($(packet_field twice.mov 1 pos) + 7))" e0
    expect_message 'Invalid opcode' picture_sums -i twice.mov >actual
    expect_equal "$(sed '2,5s/.*/damaged/' actual)" "$(sed '2,5s/.*/damaged/' expected)"
    expect_strict_clients_agree twice.mov
}

test_frame_without_a_header_repeats_the_picture() {
    local sizes
    cp "$MOVIE" short.mov
    sizes=$(($(LC_ALL=C grep -abo stsz short.mov | sed -n '1s/:.*//p') + 16))
    poke short.mov $((sizes + 4 * 4)) 00000003
    expect_error 'Frame cut short at byte 3, in its header' ff -xerror -i short.mov -f null -
    expect_equal "$(picture_sums -i short.mov)" "$(picture_sums -i "$MOVIE" | sed '4p;5d')"
    expect_strict_clients_agree short.mov
}

test_cut_file() {
    local avi=$SAMPLES/rpza/azpr.avi
    head -c "$(($(size_of "$avi") - 100))" "$avi" >cut.avi
    expect_message 'Frame cut short at byte [0-9]+ of [0-9]+, in the block at' picture_sums -i cut.avi >actual
    expect_equal "$(sed '$s/.*/cut/' actual)" "$(picture_sums -i "$avi" | sed '$s/.*/cut/')"
    expect_error 'corrupt' ff -xerror -i cut.avi -f null -
    expect_strict_clients_agree cut.avi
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

test_forged_size_is_refused() {
    cp "$MOVIE" huge.mov
    poke huge.mov "$(($(LC_ALL=C grep -abo rpza huge.mov | sed -n '1s/:.*//p') + 28))" 3c00 3c00
    expect_error 'too short for a picture of 15360x15360' capped ff -i huge.mov -f null -
    run_logged capped ff -ss 0.2 -i huge.mov -c copy -f null -
    expect_logged 'too short for a picture of 15360x15360'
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
