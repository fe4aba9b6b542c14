#!/usr/bin/env bash
# The rpza demuxer: frames after an image description, and in a movie that has lost its index.
. "$(dirname "$0")/lib.sh"
. "$(dirname "$0")/strict-lib.sh"
. "$(dirname "$0")/wrappers-lib.sh"

DESCRIBED=$SAMPLES/rpza/described.rpza
LOST=$SAMPLES/mac/fork-lost.mov

# make_movie AUDIO_SOURCE AUDIO_CODEC: flat.mov of 90x62, and its "data".
make_movie() {
    need_config LAVFI_INDEV TESTSRC2_FILTER ANOISESRC_FILTER SINE_FILTER RPZA_DEMUXER "${2^^}_ENCODER"
    ff -f lavfi -i testsrc2=s=90x62:r=10:d=4 -f lavfi -i "$1:d=4" -c:v rpza -c:a "$2" flat.mov
    split_movie flat.mov
}

test_a_description_is_found_by_content() {
    cp "$DESCRIBED" unnamed
    expect_equal "$(probe -show_entries stream=codec_name,width,height,nb_frames unnamed)" rpza,80,48,5
    expect_equal "$(picture_sums -i - < <(cat unnamed))" "$(picture_sums -i "$SAMPLES/mac/macbinary.bin")"
    expect_strict_clients_agree unnamed
}

test_audio_between_frames_is_skipped() {
    local audio
    for audio in 'anoisesrc=seed=1 pcm_u8' 'anoisesrc=a=0.01:seed=2 pcm_s16le' 'anoisesrc=a=0.01:seed=3 pcm_s16be' \
        'sine=f=50 pcm_s16be'; do
        make_movie "${audio% *}" "${audio#* }"
        picture_sums -i flat.mov -an >expected
        picture_sums -f rpza -video_size 90x62 -i data >got
        expect_same_file got expected
        picture_sums -f rpza -video_size 90x62 -i - < <(cat data) >got
        expect_same_file got expected
        expect_error '368 blocks.* 92x64' ff -f rpza -i data -f null -
    done
}

test_false_starts_are_skipped() {
    {
        bytes 00 e1000004 00 e1ffffff e1000005 80 00 e1000024 && zeros 33
        tail -c +9 "$LOST"
        bytes 00 e1000007 a01234 00
    } >mixed
    expect_equal "$(picture_sums -f rpza -video_size 80x48 -i mixed)" "$(picture_sums -i "$DESCRIBED")"
}

test_frames_that_stop_early_are_kept() {
    local size
    size=$(probe -show_entries stream=width,height "$SAMPLES/rpza/opcodes.mov")
    expect_equal "$(picture_sums -f rpza -video_size "${size/,/x}" -i "$SAMPLES/rpza/opcodes.mov")" \
        "$(picture_sums -i "$SAMPLES/rpza/opcodes.mov")"
    { cat "$DESCRIBED" && bytes e1000007 a01234 e1000004 && printf audio && bytes e1000008 80a04321 && printf audio; } >sparse
    expect_equal "$(picture_sums -i sparse | wc -l)" 8
}

test_rate_duration_seeking_and_copying() {
    local input=(-f rpza -video_size 90x62 -framerate 10)
    make_movie sine=f=440 pcm_u8
    expect_equal "$(probe "${input[@]}" -show_entries format=duration data)" 4.000000
    expect_equal "$(picture_sums "${input[@]}" -ss 2.5 -i data)" "$(picture_sums -i flat.mov -an | tail -n 15)"
    ff "${input[@]}" -i data -c copy copy.mov
    expect_equal "$(picture_sums -i copy.mov)" "$(picture_sums -i flat.mov -an)"
}

test_sizes_are_suggested() {
    expect_error '240 blocks.* 80x48, 64x60' ff -f rpza -i "$LOST" -f null -
    cp "$SAMPLES/mac/no-atoms" bare
    expect_error 'NAME.rsrc' ff -i bare -f null -
    expect_logged 80x48
    expect_error '240 blocks' ff -v warning -f rpza -video_size 16x16 -i "$LOST" -f null -
    expect_message '240 blocks' ff -v warning -f rpza -video_size 80x64 -i "$LOST" -f null -
    zeros 5000 >nothing.rpza
    expect_error 'holds no RPZA frame' ff -i nothing.rpza -f null -
}

test_damage_keeps_what_is_intact() {
    local second=$((86 + 0x313))
    head -c $(($(size_of "$DESCRIBED") - 50)) "$DESCRIBED" >cut.rpza
    expect_message 'damaged or cut short' ff -v warning -i cut.rpza -f null -
    expect_equal "$(picture_sums -i cut.rpza -frames:v 4)" "$(picture_sums -i "$DESCRIBED" -frames:v 4)"

    cp "$DESCRIBED" bad.rpza
    poke bad.rpza $((second + 4)) e0
    expect_equal "$(probe -show_entries packet=flags bad.rpza | tr -d '\n')" K____C_________
}

test_a_forged_size_is_refused() {
    cp "$DESCRIBED" forged
    poke forged 32 3e803e80
    expect_error 'cannot fill a picture of 16000x16000' capped ff -i forged -f null -
    run_logged capped ff -i - -f null - < <(cat forged)
    expect_logged 'cannot fill a picture of 16000x16000'
}

test_crafted_input_ends_quickly() {
    # Each raw block hides the start of a frame whose opcodes fail only at the end of the file.
    { bytes 0000 0000 00e1 7f00 00 && zeros 23; } >blocks
    for _ in {1..17}; do cat blocks blocks >twice && mv twice blocks; done
    expect_error 'Too much of the input|holds no RPZA frame' \
        capped timeout 60 "$FFMPEG" -nostdin -v error -f rpza -video_size 8000x8000 -i blocks -f null -
}

run_tests "$@"
