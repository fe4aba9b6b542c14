#!/usr/bin/env bash
# Seeking in H2O files, and copying them whole or in part.
. "$(dirname "$0")/h2o-lib.sh"
. "$(dirname "$0")/seek-lib.sh"

# seconds MILLISECONDS
seconds() { printf '%d.%03d' $(($1 / 1000)) $(($1 % 1000)); }

test_every_frame_can_be_sought_and_cut() {
    local movie name ms frame
    for movie in views-stereo:83 wiki-dialect:100 silent:83; do
        name=$H2O/${movie%:*}.h2o ms=${movie#*:}
        pictures -i "$name" >all
        for ((frame = 1; frame < $(wc -l <all); frame++)); do
            tail -n +$((frame + 1)) all >expected
            pictures -xerror -ss "$(seconds $((frame * ms)))" -i "$name" >sought
            expect_same_file sought expected
            ff -xerror -ss "$(seconds $((frame * ms + 20)))" -i "$name" -an -c copy cut.h2o
            pictures -xerror -i cut.h2o >copied
            expect_same_file copied expected
        done
    done
}

test_audio_is_exact() {
    local name
    for name in long-runs stereo-8bit pcm audio-only; do
        decode_audio whole -i "$H2O/$name.h2o"
        decode_audio expected -i "$H2O/$name.h2o" -ss 0.22
        decode_audio part -xerror -ss 0.22 -i "$H2O/$name.h2o"
        expect_same_file part expected
        ff -ss 0.22 -i "$H2O/$name.h2o" -c copy cut.h2o
        decode_audio part -xerror -i cut.h2o
        expect_suffix part whole
    done
}

test_cut_keeps_audio_with_its_picture() {
    clip whole.h2o 3 10 -g 7
    ff -ss 1.75 -i whole.h2o -c copy cut.h2o
    expect_equal "$(pictures -i cut.h2o)" "$(pictures -ss 1.7 -i whole.h2o)"
    decode_audio part -i cut.h2o
    decode_audio expected -i whole.h2o -ss 1.7
    expect_same_file part expected
}

test_cut_on_the_output_side_starts_at_a_key_frame() {
    clip whole.h2o 3 10 -g 7 -an
    ff -i whole.h2o -ss 1 -c copy cut.h2o
    expect_equal "$(pictures -xerror -i cut.h2o)" "$(pictures -i whole.h2o -ss 1.4)"
    expect_message 'put -ss before -i' ff -v warning -i "$H2O/views-stereo.h2o" -ss 0.3 -c copy cut.h2o
}

test_seek_starts_with_a_key_frame() {
    clip keys.h2o 3 10 -g 7
    expect_equal "$(probe -select_streams v -read_intervals 1.65%+#2,0.7%+#1 -show_entries packet=pts,flags keys.h2o)" \
        "$(lines 1600,K__ 1700,___ 700,K__)"
}

test_cuts_and_joins() {
    local codec
    for codec in h2o_dpcm pcm_s16le; do
        clip clip.h2o 6 10 -g -1 -c:a "$codec"
        expect_exact_cuts clip.h2o h2o
        expect_exact_concat clip.h2o h2o
    done
}

test_each_byte_is_read_once() {
    local keys
    for keys in -1 50; do
        clip clip.h2o 30 10 -g "$keys" -s 160x120 -c:a pcm_s16le -ar 22050
        expect_read_once clip.h2o 28
    done
}

# The views of 12x8 and 6x6 enlarge the canvas, and leave pixels that no later block covers.
test_seek_keeps_the_canvas_and_the_margin() {
    bytes "$(header 4 4 3)" "$(frame c2 "$(view 12 8)" "$(picture 0x0501)")" \
        "$(frame c2 "$(view 6 6)" "$(picture 2)")" "$(frame 42 "$(picture 3)")" >views.h2o
    expect_equal "$(index_runs 96 -xerror -ss 0.2 -i views.h2o)" "$(index_runs 96 -i views.h2o -ss 0.2 -s 12x8)"
}

test_damage_before_the_target() {
    local start
    clip clip.h2o 3 10 -g 20
    start=$(frame_offset clip.h2o 5)
    poke clip.h2o "$start" ffffffffffffffff
    expect_message "frame 5 at byte $start" pictures -ss 1 -i clip.h2o >sought
    expect_equal "$(<sought)" "$(pictures -i clip.h2o -ss 1)"
    expect_error corrupt ff -xerror -ss 1 -i clip.h2o -f null -
    expect_equal "$(pictures -xerror -ss 2.5 -i clip.h2o)" "$(pictures -i clip.h2o -ss 2.5)"
}

test_seek_past_the_end_of_a_short_file() {
    head -c "$(frame_offset "$H2O/silent.h2o" 8)" "$H2O/silent.h2o" >short.h2o
    # The ffprobe of FFmpeg 7.1 reads uninitialised memory if an interval has no end.
    expect_equal "$(probe -read_intervals 0.9%99 -show_entries packet=pts,flags short.h2o)" 581,K__
}

test_seek_in_archive_and_pipe() {
    pictures -ss 0.5 -i "$H2O/silent.h2o" >expected
    pictures -xerror -entry 3 -ss 0.5 -i "$H2O/GAME.AP" >sought
    expect_same_file sought expected
    pictures -xerror -ss 0.5 -i pipe: <"$H2O/silent.h2o" >sought
    expect_same_file sought expected
}

test_seek_past_the_end() {
    expect_silence pictures -ss 99 -i "$H2O/views-stereo.h2o" >sought
    [[ ! -s sought ]]
}

# expect_same_but_for_spare_bytes COPY FILE: the last frame has grown by 16 zeros, and nothing else differs.
expect_same_but_for_spare_bytes() {
    local last size
    last=$(probe -show_entries packet=pos "$2" | tail -n 1) size=$(size_of "$2")
    { cat "$2" && head -c 16 /dev/zero; } >expected.h2o
    poke expected.h2o "$last" "$(little_endian 3 $((size - last - 4 + 16)))"
    expect_same_file "$1" expected.h2o
}

test_copy_keeps_the_payloads() {
    local name
    for name in audio-only long-runs pcm silent stereo-8bit views-stereo; do
        expect_silence ff -v warning -i "$H2O/$name.h2o" -c copy copy.h2o
        expect_same_but_for_spare_bytes copy.h2o "$H2O/$name.h2o"
    done
    ff -i "$H2O/GAME.AP" -c copy copy.h2o
    expect_same_but_for_spare_bytes copy.h2o "$H2O/pcm.h2o"
    ff -i copy.h2o -c copy again.h2o
    expect_same_file again.h2o copy.h2o
    ff -i "$H2O/wiki-dialect.h2o" -c copy copy.h2o
    expect_equal "$(pictures -xerror -i copy.h2o)" "$(pictures -i "$H2O/wiki-dialect.h2o")"
}

test_loops_start_on_a_blank_canvas() {
    bytes "$(header 4 12 2)" "$(frame 42 "$(picture 1 0x0100)")" "$(frame c2 "$(view 4 4)" "$(picture 2)")" >once.h2o
    lines '16x01 32x00' '16x00 16x02 16x00' '16x01 32x00' '16x00 16x02 16x00' >expected
    expect_equal "$(index_runs 48 -xerror -stream_loop 1 -i once.h2o)" "$(<expected)"
    ff -stream_loop 1 -i once.h2o -c copy twice.h2o
    expect_equal "$(index_runs 48 -xerror -i twice.h2o)" "$(<expected)"
}

run_tests "$@"
