#!/usr/bin/env bash
# Damaged H2O files: the cause and place are named, -xerror fails, and what is intact still comes out.
. "$(dirname "$0")/h2o-lib.sh"
. "$(dirname "$0")/strict-lib.sh"

# expect_damage MESSAGE FILE
expect_damage() {
    expect_error "$1" ff -xerror -i "$2" -f null -
    expect_strict_clients_agree "$2"
}

test_cut_header() {
    head -c 63 "$H2O/silent.h2o" >cut.h2o
    expect_error 'header at byte 0 is cut short' probe cut.h2o
}

test_cut_picture() {
    local start extra
    start=$(frame_offset "$H2O/silent.h2o" 8)
    for extra in 1 4 6 500 1900; do
        head -c $((start + extra)) "$H2O/silent.h2o" >cut.h2o
        expect_damage "frame 8 at byte $start: the file ends inside it" cut.h2o
        expect_equal "$(pictures -i cut.h2o)" "$(pictures -i "$H2O/silent.h2o" -frames:v 8)"
        expect_error 'the file ends inside it' ff -xerror -i pipe: -f null - <cut.h2o
    done
}

test_cut_first_frame() {
    head -c 200 "$H2O/silent.h2o" >cut.h2o
    expect_error 'frame 0 at byte 64: the file ends inside it' ff -xerror -i cut.h2o -f null -
}

test_cut_audio() {
    local name
    for name in pcm views-stereo audio-only; do
        head -c -301 "$H2O/$name.h2o" >cut.h2o
        expect_damage 'the file ends inside it' cut.h2o
        decode_audio whole -i "$H2O/$name.h2o"
        decode_audio part -i cut.h2o
        (($(size_of whole) - $(size_of part) < 1500))
        cmp -n "$(size_of part)" part whole
    done
    head -c -301 "$H2O/pcm.h2o" >cut.h2o
    expect_equal "$(pictures -i cut.h2o)" "$(pictures -i "$H2O/pcm.h2o")"
}

test_wrong_frame_size_loses_nothing() {
    local movie name size start
    for movie in silent:{0,2,11} wiki-dialect:{0,1,2}; do
        name=${movie%:*}
        start=$(frame_offset "$H2O/$name.h2o" "${movie#*:}")
        for size in 100000 e00f00 ffffff; do
            cat "$H2O/$name.h2o" >bad.h2o
            poke bad.h2o "$start" $size
            expect_damage "frame ${movie#*:} at byte $start: its size disagrees" bad.h2o
            expect_equal "$(pictures -i bad.h2o)" "$(pictures -i "$H2O/$name.h2o")"
        done
    done
}

test_lost_frame() {
    local start bad
    clip good.h2o 1 10 -g 4
    start=$(frame_offset good.h2o 2)
    for bad in ffffffffffffffff 7f3a9900deadbeef "$(peek good.h2o "$start" 4)ffffff7f" "$(printf '00%.0s' {1..201})"; do
        cp good.h2o bad.h2o
        poke bad.h2o "$start" "$bad"
        expect_damage "frame 2 at byte $start: .*skipping [0-9]+ bytes" bad.h2o
        expect_equal "$(pictures -i bad.h2o | sed 3,4d)" "$(pictures -i good.h2o | sed 3,4d)"
        expect_equal "$(pictures -i pipe: <bad.h2o)" "$(pictures -i bad.h2o)"
        # The audio after the gap keeps its time.
        expect_equal "$(ff -i bad.h2o -vn -f framecrc - | tail -n 7)" "$(ff -i good.h2o -vn -f framecrc - | tail -n 7)"
    done
}

# A recovered disc has zeros for its unreadable sectors, and four zeros are an empty frame.
test_zeroed_sector() {
    local start
    clip good.h2o 60 10 -g 4
    start=$(frame_offset good.h2o 2)
    cp good.h2o bad.h2o
    head -c 2048 /dev/zero | dd of=bad.h2o bs=1 seek="$start" conv=notrunc status=none
    expect_damage "frame 2 at byte $start: it is overwritten with zeros" bad.h2o
    (($(pictures -i bad.h2o | wc -l) <= 600))
    expect_equal "$(pictures -i bad.h2o | tail -n 590)" "$(pictures -i good.h2o | tail -n 590)"
}

# Empty frames and padding are valid, so this is only suspected, unless the zeros are too many to follow.
test_zeroed_end() {
    local start
    start=$(frame_offset "$H2O/silent.h2o" 8)
    { head -c "$start" "$H2O/silent.h2o" && head -c 4096 /dev/zero; } >bad.h2o
    expect_message "From byte $start on there are only zeros" pictures -v warning -xerror -i bad.h2o >actual
    expect_equal "$(<actual)" "$(pictures -i "$H2O/silent.h2o" -frames:v 8 | sed '$p;$p;$p;$p')"

    head -c 17000000 /dev/zero >>bad.h2o
    expect_error "frame 8 at byte $start: it is overwritten with zeros" ff -xerror -i bad.h2o -f null -
}

test_a_long_still_is_not_damage() {
    local first last
    first=$(frame 42 "$(picture 1)") last=$(frame 42 "$(picture 2)")
    { bytes "$(header 4 4 1)" "$first" && head -c 4000 /dev/zero && bytes "$last"; } >wrong-count.h2o
    { bytes "$(header 4 4 0)" "$first" && head -c 4000 /dev/zero; } >no-count.h2o
    expect_equal "$(pictures -xerror -i wrong-count.h2o | wc -l)" 1002
    expect_equal "$(pictures -xerror -i pipe: <no-count.h2o | wc -l)" 1001
}

test_lost_frame_without_video() {
    cat "$H2O/audio-only.h2o" >bad.h2o
    poke bad.h2o "$(frame_offset bad.h2o 3)" ffffffffffffffff
    expect_damage 'frame 3 at byte' bad.h2o
    expect_equal "$(probe -show_entries frame=nb_samples bad.h2o | wc -l)" 7
}

# No packet of the wanted stream is left to carry the mark.
test_cut_in_a_stream_that_is_not_read() {
    head -c $(($(frame_offset "$H2O/pcm.h2o" 3) + 20)) "$H2O/pcm.h2o" >cut.h2o
    expect_error 'the file ends inside it' ff -xerror -i cut.h2o -vn -f null -
}

test_garbage_after_the_last_frame() {
    { cat "$H2O/silent.h2o" && printf 'garbage%.0s' {1..99}; } >bad.h2o
    expect_damage 'frame 12 at byte 13941' bad.h2o
    expect_equal "$(pictures -i bad.h2o)" "$(pictures -i "$H2O/silent.h2o")"
}

# expect_bad_frame MESSAGE PIXELS FLAGS PAYLOAD...: between two intact frames.
expect_bad_frame() {
    bytes "$(header 4 8 3)" "$(frame 42 "$(picture 0x0101)")" "$(frame "${@:3}")" \
        "$(frame 42 "$(picture 0x0103)")" >bad.h2o
    expect_damage "frame at byte 86: $1" bad.h2o
    expect_equal "$(index_runs 32 -i bad.h2o)" "$(lines 32x01 "$2" 32x03)"
}

test_bad_blocks() {
    expect_bad_frame 'an opcode is invalid at block 1 of 2' '16x02 16x01' 42 "$(picture 2 0x6000)"
    expect_bad_frame 'a Huffman code is undefined at block 1 of 2' '16x02 16x01' 42 "$(picture 2)"
    expect_bad_frame 'the video data ends early at block 1 of 2' '16x02 16x01' 42 "$(picture 2 0x5000 0xffff 0)"
}

test_bad_codes() {
    expect_bad_frame 'the code definitions are cut short' 32x01 40 "$(payload 0101 0200 0000)"
    expect_bad_frame 'the shortest code is longer' 32x01 40 "$(payload 0201)"
    expect_bad_frame 'a code length is outside' 32x01 40 "$(payload 2121 0100 0000)"
    expect_bad_frame 'there are more codes than their lengths allow' 32x01 40 "$(payload 0101 0300 000000000000)"
    expect_bad_frame 'there is video data but no code definitions' 32x01 42 "$(payload 0101 0000)" "$(payload 00000000)"
}

test_bad_palette_and_view() {
    expect_bad_frame 'the palette is cut short' 32x01 01 "$(payload 0100 0002 010203)"
    expect_bad_frame 'a palette region passes the last entry' 32x01 01 "$(payload 0100 ff02 010203 040506)"
    expect_bad_frame 'the view size is cut short' 32x01 80 "$(payload 04000000)"
}

test_bad_wav_header_spares_the_video() {
    local riff
    riff=$(grep -abo RIFF "$H2O/pcm.h2o" | cut -d: -f1)
    cat "$H2O/pcm.h2o" >bad.h2o
    poke bad.h2o $((riff + 34)) 0c
    expect_damage "WAV header at byte $riff: its samples have neither 8 nor 16 bits" bad.h2o
    expect_equal "$(pictures -i bad.h2o)" "$(pictures -i "$H2O/pcm.h2o")"
}

# expect_lost_payload OFFSET HEX WHAT CAUSE: damage in the fourth frame leaves later audio at its time.
expect_lost_payload() {
    local start
    start=$(frame_offset "$H2O/audio-only.h2o" 3)
    cat "$H2O/audio-only.h2o" >bad.h2o
    poke bad.h2o $((start + $1)) "$2"
    expect_damage "$3 at byte $start$4" bad.h2o
    expect_equal "$(ff -i bad.h2o -f framecrc - | tail -n 4)" "$(ff -i "$H2O/audio-only.h2o" -f framecrc - | tail -n 4)"
}

test_zeroed_payload_size() { expect_lost_payload 4 00000000 'frame 3' ': its last payload has lost its size'; }
test_bad_audio_payload() { expect_lost_payload 8 02 audio ': its channels or depth differ'; }

# after_end_mark HEX: a movie of one sample, with these bytes behind it.
after_end_mark() {
    bytes "$(header 0 0 1 1)" \
        "$(frame 04 "$(payload "$(wav_header 1 8000 8)" "$(bit_fields 4:4 4:0 4:1 8:16 2:2 2:0 4:0)" "$1")")" >spare.h2o
}

test_audio_after_its_end_mark() {
    after_end_mark "$(printf 'ff%.0s' {1..64})$(printf '00%.0s' {1..99})"
    expect_silence ff -xerror -i spare.h2o -f null -
    after_end_mark "$(printf 'ff%.0s' {1..65})"
    expect_damage 'audio at byte 64, after 1 samples: it goes on after its end mark' spare.h2o
}

run_tests "$@"
