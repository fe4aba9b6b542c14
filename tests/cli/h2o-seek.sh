#!/usr/bin/env bash
# Seeking in H2O files, and copying them whole or in part.
. "$(dirname "$0")/h2o-lib.sh"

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
            ff -xerror -ss "$(seconds $((frame * ms + 20)))" -i "$name" -c copy cut.h2o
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

test_seek_starts_from_a_key_frame() {
    clip keys.h2o 3 10 -g 7
    expect_equal "$(probe -select_streams v -read_intervals 1.65%+#3 -show_entries packet=pts,flags keys.h2o)" \
        "$(lines 1400,KD_ 1500,_D_ 1600,___)"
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

test_copy_changes_nothing() {
    local name
    for name in audio-only long-runs pcm silent stereo-8bit views-stereo; do
        expect_silence ff -v warning -i "$H2O/$name.h2o" -c copy copy.h2o
        expect_same_file copy.h2o "$H2O/$name.h2o"
    done
    ff -i "$H2O/GAME.AP" -c copy copy.h2o
    expect_same_file copy.h2o "$H2O/pcm.h2o"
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
