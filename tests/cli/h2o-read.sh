#!/usr/bin/env bash
# Reading H2O: the corners of the format, archives, pipes, probing and limits.
. "$(dirname "$0")/h2o-lib.sh"

test_stream_facts() {
    expect_equal "$(probe -show_entries \
        stream=codec_name,width,height,pix_fmt,sample_fmt,sample_rate,channels,avg_frame_rate,duration \
        "$H2O/views-stereo.h2o")" "$(lines h2o,160,120,pal8,1000/83,0.830000 h2o_dpcm,s16,22050,2,0/0,0.829932)"
    expect_equal "$(probe -show_entries stream=codec_name,sample_fmt:format=duration "$H2O/audio-only.h2o")" \
        "$(lines h2o_dpcm,u8 0.800000)"
    expect_equal "$(probe -show_entries stream=avg_frame_rate "$H2O/wiki-dialect.h2o")" 10/1
}

test_data_decides_the_end() {
    cp "$H2O/silent.h2o" few.h2o
    poke few.h2o 12 03
    expect_equal "$(pictures -xerror -i few.h2o | wc -l)" 12
    poke few.h2o 12 63
    expect_message 'ends after 12 of the 99 frames' ff -v warning -xerror -i few.h2o -f null -
}

# expect_plays_as FILE ORIGINAL: from a file and a pipe, without a message.
expect_plays_as() {
    local expected
    expected=$(ff -i "$2" -fps_mode passthrough -f framecrc -)
    expect_silence ff -v warning -xerror -i "$1" -fps_mode passthrough -f framecrc - >actual
    expect_equal "$(<actual)" "$expected"
    expect_equal "$(ff -xerror -i pipe: -fps_mode passthrough -f framecrc - < <(cat "$1"))" "$expected"
}

test_zeros_after_the_counted_frames_are_padding() {
    local name zeros
    for name in views-stereo wiki-dialect audio-only; do
        for zeros in 2 4 2047 100000; do
            { cat "$H2O/$name.h2o" && head -c $zeros /dev/zero; } >padded.h2o
            expect_plays_as padded.h2o "$H2O/$name.h2o"
        done
    done
    bytes "$(header 4 4 3)" "$(frame 42 "$(picture 1)")" "$(frame 00)" "$(frame 00)" >still.h2o
    { cat still.h2o && head -c 1001 /dev/zero; } >padded.h2o
    expect_plays_as padded.h2o still.h2o
    expect_equal "$(pictures -i padded.h2o | wc -l)" 3
}

test_high_halves_of_sizes_are_ignored() {
    local field
    cat "$H2O/views-stereo.h2o" >odd.h2o
    for field in 6 10 14; do poke odd.h2o $field cdcd; done
    expect_plays_as odd.h2o "$H2O/views-stereo.h2o"
    expect_equal "$(probe -select_streams v -show_entries stream=nb_frames odd.h2o)" 10
    bytes "$(header 4 12 1)" "$(frame c2 "$(view 0x10004 0x20004)" "$(picture 1)")" >view.h2o
    expect_equal "$(index_runs 48 -xerror -i view.h2o)" '16x00 16x01 16x00'
}

test_later_wav_headers_are_skipped() {
    local wav
    wav=$(wav_header 1 8000 8)
    bytes "$(header 0 0 3)" "$(frame 04 "$(payload "$wav" 0102)")" "$(frame 04 "$(payload "$wav")")" \
        "$(frame 04 "$(payload "$wav" 0304)")" >pcm.h2o
    expect_silence ff -xerror -i pcm.h2o -f u8 out
    expect_equal "$(peek out 0 99)" 01020304
}

test_compressed_audio_needs_no_end_mark() {
    local audio
    audio=$(payload "$(wav_header 1 8000 8)" "$(bit_fields 4:4 4:0 4:3 8:16 4:1 4:2 4:3)")
    bytes "$(header 0 0 2 1)" "$(frame 04 "$audio")" "$(frame 04 "$audio")" >open.h2o
    expect_silence ff -xerror -i open.h2o -f u8 out
    expect_equal "$(peek out 0 99)" 1011131610111316
}

test_spare_bytes_in_both_size_rules() {
    local bias spare
    for bias in 0 4; do
        for spare in '' 00000000 deadbeef ffffff 0102030405060708090a; do
            bytes "$(header 4 4 4)" "$(
                SIZE_BIAS=$bias
                frame 42 "$(picture 1)" "$spare"
                frame 00 "$spare"
                frame 52 "$(picture 2)" "$spare"
                frame 42 "$(picture 3)"
            )" >spare.h2o
            expect_equal "$(index_runs 16 -xerror -i spare.h2o)" "$(lines 16x01 16x01 16x02 16x03)"
        done
    done
}

# 64 blocks in a column, so that a run of blocks is a run of pixels.
runs_file() {
    local values
    bytes "$(header 4 256 $#)"
    for values; do
        # shellcheck disable=SC2086 # a list of values
        bytes "$(frame 42 "$(picture $values)")"
    done
}

test_run_table_is_found_and_kept() {
    runs_file '0x3b01 0x0302' '0x3b03 0x3a04' >wiki.h2o
    expect_equal "$(index_runs 1024 -xerror -i wiki.h2o)" "$(lines '960x01 64x02' '960x03 64x04')"
    expect_equal "$(index_runs 1024 -xerror -dialect game -i wiki.h2o)" "$(lines 1024x01 1024x03)"
    expect_equal "$(index_runs 1024 -xerror -ss 0.1 -i wiki.h2o)" '960x03 64x04'

    runs_file '0x3b03 0x3a04' >neither.h2o
    expect_equal "$(index_runs 1024 -xerror -i neither.h2o)" 1024x03
    expect_equal "$(index_runs 1024 -xerror -dialect wiki -i neither.h2o)" '960x03 64x04'

    runs_file '0x3b03 0x3a04' 0x3f00 >still.h2o
    expect_equal "$(index_runs 1024 -xerror -dialect wiki -ss 0.1 -i still.h2o)" '960x03 64x04'
    runs_file '0x3b01 0x0302' 0x3f00 '0x3b03 0x3a04' >proved.h2o
    expect_equal "$(index_runs 1024 -xerror -ss 0.1 -i proved.h2o)" "$(lines '960x01 64x02' '960x03 64x04')"
}

test_cut_run_does_not_settle_the_wiki_table() {
    bytes "$(header 4 512 2)" "$(frame 42 "$(picture 0x3c01)")" "$(frame 42 "$(picture 0x3b02)")" >cut.h2o
    expect_equal "$(index_runs 2048 -xerror -i cut.h2o)" "$(lines 2048x01 2048x02)"
}

# The game's table reaches the last block with the first run, but the second is no padding.
test_code_in_the_last_word_is_not_padding() {
    local codes
    codes=$(payload 0101 0200 013c 023c)
    bytes "$(header 4 1024 1)" "$(frame 42 "$codes" "$(payload 00000040)")" >wiki.h2o
    expect_equal "$(index_runs 4096 -xerror -i wiki.h2o)" '2048x01 2048x02'
    bytes "$(header 4 1024 1)" "$(frame 42 "$codes" "$(payload 00000000)")" >zeros.h2o
    expect_equal "$(index_runs 4096 -xerror -i zeros.h2o)" 4096x01
    bytes "$(header 4 1024 1)" "$(frame 42 "$codes" "$(payload ffffff7f)")" >ones.h2o
    expect_equal "$(index_runs 4096 -xerror -i ones.h2o)" 4096x01
}

test_blocks_round_down() {
    bytes "$(header 6 5 1)" "$(frame 42 "$(picture 0x0507)")" >odd.h2o
    expect_equal "$(index_runs 30 -xerror -i odd.h2o)" '4x07 2x00 4x07 2x00 4x07 2x00 4x07 8x00'
}

test_one_code_and_longest_code() {
    bytes "$(header 4 4 2)" "$(frame 42 "$(payload 0101 0100 0900)" "$(payload 00000000)")" \
        "$(frame 42 "$(payload 2020 0200 0500 0600)" "$(payload 01000000)")" >codes.h2o
    expect_equal "$(index_runs 16 -xerror -i codes.h2o)" "$(lines 16x09 16x06)"
}

test_view_shrinks_and_enlarges() {
    bytes "$(header 4 12 2)" "$(frame 42 "$(picture 0x0201)")" "$(frame 80 "$(view 4 4)")" >small.h2o
    expect_equal "$(index_runs 48 -xerror -i small.h2o)" "$(lines 48x01 '16x00 16x01 16x00')"

    bytes "$(header 4 4 2)" "$(frame 42 "$(picture 1)")" "$(frame c2 "$(view 4 12)" "$(picture 2 0 3)")" >large.h2o
    expect_equal "$(probe -show_entries frame=width,height large.h2o)" "$(lines 4,4 4,12)"
    expect_equal "$(index_runs 48 -xerror -ss 0.1 -i large.h2o)" '16x02 16x01 16x03'
}

test_audio_escapes() {
    # Mono with 8 bits and a shift of 1; width 2, first sample 16. Then: +1, a literal -2, widen, +3,
    # two repeats, width 8, the sample 129, narrow, -1, end.
    bytes "$(header 0 0 1 1)" "$(frame 04 "$(payload "$(wav_header 1 8000 8)" "$(bit_fields 4:4 4:1 4:1 8:16 \
        2:1 2:2 2:3 2:2 2:1 3:3 3:4 2:0 4:1 8:2 3:4 2:0 4:7 8:129 8:128 2:2 7:-1 7:64 2:0 4:0)")")" >dpcm.h2o
    ff -xerror -i dpcm.h2o -f u8 out
    expect_equal "$(peek out 0 99)" 20221e2424240200
}

test_pcm_sample_spans_payloads() {
    bytes "$(header 0 0 4)" "$(frame 04 "$(payload "$(wav_header 2 10 16)" 0102030405)")" \
        "$(frame 04 "$(payload 06)")" "$(frame 04 "$(payload 0708090a0b0c0d)")" \
        "$(frame 04 "$(payload 0e0f10)")" >split.h2o
    decode_audio whole -xerror -i split.h2o
    expect_equal "$(peek whole 0 99)" 0102030405060708090a0b0c0d0e0f10
    decode_audio part -xerror -ss 0.3 -i split.h2o
    expect_equal "$(peek part 0 99)" 0d0e0f10
}

late_audio_file() {
    local frames
    bytes "$(header 4 4 $(($1 + 1)))"
    for ((frames = 0; frames < $1; frames++)); do printf '\0\0\0\0'; done
    bytes "$(frame 04 "$(payload "$(wav_header 1 1000 8)" 010203)")"
}

test_late_audio() {
    late_audio_file 3 >late.h2o
    expect_equal "$(probe -select_streams a -show_entries packet=pts_time,size late.h2o)" 0.300000,3
    expect_equal "$(probe -select_streams a -show_entries packet=pts_time - <late.h2o)" 0.300000
    expect_equal "$(probe -audio_delay 4 -select_streams a -show_entries packet=pts_time late.h2o)" 0.700000

    late_audio_file 300 >later.h2o
    expect_equal "$(probe -select_streams a -show_entries stream=start_time later.h2o)" 30.000000
    expect_equal "$(probe -analyzeduration 31M -select_streams a -show_entries stream=start_time pipe: <later.h2o)" \
        30.000000
}

test_archive_lists_its_movies() {
    expect_message 'Movie at entry 1: 64x48, 4 frames' probe -v info "$H2O/GAME.AP"
    expect_logged 'Movie at entry 3: 320x240, 12 frames'
}

test_archive_says_which_movie_it_took() {
    expect_message 'Reading entry 1, the first of 2 movies.*-entry N before -i' \
        ff -v warning -i "$H2O/GAME.AP" -entry 3 -f null -
    expect_message 'Reading entry 1, the first of up to 2 movies' probe -v warning pipe: <"$H2O/GAME.AP"
    expect_silence probe -v warning -entry 1 "$H2O/GAME.AP"
    { bytes 0200 "$(little_endian 4 10 $((10 + $(size_of "$H2O/pcm.h2o"))))" && cat "$H2O/pcm.h2o"; } >one.ap
    expect_silence probe -v warning one.ap
}

test_archive_is_listed_in_json() {
    expect_equal "$(probe -entry 3 -of json=compact=1 -show_entries format_tags "$H2O/GAME.AP" | grep -o '"entr[^:]*: "[^"]*"')" \
        "$(lines '"entry_1": "64x48, 4 frames"' '"entry_3": "320x240, 12 frames"' '"entries": "1,3"' '"entry": "3"')"
}

test_archive_refusals() {
    expect_error 'Entry 0 is not an H2O movie' probe -entry 0 "$H2O/GAME.AP"
    expect_error 'Entry 2 is empty' probe -entry 2 "$H2O/GAME.AP"
    expect_error 'no entry 4: the archive has entries 0 to 3' probe -entry 4 "$H2O/GAME.AP"
    expect_error 'single movie' probe -entry 1 "$H2O/pcm.h2o"

    bytes 0200 0a000000 12000000 44424501 00000000 >packed.ap
    expect_error 'Entry 0 is packed' probe -entry 0 packed.ap
    expect_error 'No H2O movie among .* 1 are packed' probe packed.ap
    bytes 0200 0a000000 02000000 >backward.ap
    expect_error 'Entry 0 has offsets outside' probe -f h2o -entry 0 backward.ap
}

test_archive_with_a_distant_movie() {
    local start=3000000
    bytes 0300 "$(little_endian 4 14 $start $((start + $(size_of "$H2O/silent.h2o"))))" >far.bin
    truncate -s $start far.bin
    cat "$H2O/silent.h2o" "$H2O/pcm.h2o" >>far.bin
    expect_equal "$(pictures -xerror -i far.bin)" "$(pictures -i "$H2O/silent.h2o")"
    expect_equal "$(pictures -xerror -i pipe: <far.bin)" "$(pictures -i "$H2O/silent.h2o")"
}

test_pipes() {
    local file
    for file in "$H2O"/*; do
        expect_equal "$(ff -xerror -i pipe: -map 0 -f md5 - <"$file")" "$(ff -i "$file" -map 0 -f md5 -)"
    done
    expect_equal "$(pictures -entry 3 -i pipe: <"$H2O/GAME.AP")" "$(pictures -i "$H2O/silent.h2o")"
}

test_probe_ignores_the_extension() {
    local name
    for name in movie.H2O movie.wav movie.avi movie; do
        cp "$H2O/silent.h2o" "$name"
        expect_equal "$(probe -show_entries format=format_name "$name")" h2o
        cp -f "$H2O/GAME.AP" "$name"
        expect_equal "$(probe -show_entries format=format_name "$name")" h2o
    done
    ff -i "$H2O/pcm.h2o" -f wav audio.h2o
    expect_equal "$(probe -show_entries format=format_name audio.h2o)" wav
}

test_size_limit() {
    bytes "$(header 4096 4096 1)" "$(frame 00)" >largest.h2o
    expect_equal "$(probe -show_entries frame=width,height largest.h2o)" 4096,4096
    expect_error 'exceeds specified max pixel count' ff -max_pixels 1000 -i largest.h2o -f null -

    bytes "$(header 4097 4 1)" "$(frame 00)" >wide.h2o
    expect_error 'size of 4097x4 is outside' capped probe wide.h2o
    bytes "$(header 4294967295 4294967295 1)" >huge.h2o
    expect_error 'size of 65535x65535 is outside' capped probe huge.h2o
    bytes "$(header 0 4 1)" >flat.h2o
    expect_error 'size of 0x4 is outside' probe flat.h2o
}

test_view_limit() {
    bytes "$(header 4 4 1)" "$(frame 80 "$(view 4096 4096)")" >largest.h2o
    expect_equal "$(probe -show_entries frame=width,height largest.h2o)" 4096,4096
    expect_error 'exceeds specified max pixel count' ff -xerror -max_pixels 100000 -i largest.h2o -f null -
    bytes "$(header 4 4 1)" "$(frame 80 "$(view 4 4097)")" >tall.h2o
    expect_error 'view of 4x4097 is outside' ff -xerror -i tall.h2o -f null -
}

# repeats_file LAST: 1 + 65792 * 255 samples and then LAST more. Two repeat commands fill four bytes.
repeats_file() {
    local start end
    start=$(bit_fields 4:4 4:0 4:1 8:0 2:2 2:0 4:1 8:0 2:0 2:0)
    end=$(bit_fields 2:2 2:0 4:1 8:253 2:2 2:0 4:1 "8:$1" 2:2 2:0 4:0)
    bytes "$(header 0 0 1 1)" "$(frame 04 "$(payload "$(wav_header 1 8000 8)" "$start" \
        "$(printf '12ff%.0s' {1..65792})" "$end")")"
}

test_audio_payload_limit() {
    repeats_file 0 >most.h2o
    expect_equal "$(probe -show_entries frame=nb_samples most.h2o)" 16777216
    repeats_file 1 >more.h2o
    expect_error 'more than 16777216 samples' ff -xerror -i more.h2o -f null -
}

test_file_over_4_gib() {
    local frames=260 size=$((0xffffff + 4)) frame
    bytes "$(header 4 4 $((frames + 1)))" >sparse.h2o
    for ((frame = 0; frame < frames; frame++)); do poke sparse.h2o $((64 + frame * size)) ffffff01 020000000000; done
    poke sparse.h2o $((64 + frames * size)) "$(frame 42 "$(picture 7)")"
    expect_equal "$(index_runs 16 -xerror -ss 26 -i sparse.h2o)" 16x07
}

run_tests "$@"
