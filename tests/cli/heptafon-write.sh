#!/usr/bin/env bash
# Writing Heptafon: rates, layouts, options, copying and pipes.
. "$(dirname "$0")/lib.sh"

MUSIC=$SAMPLES/heptafon/written-by-0.1.hep
NOTICE='put "-sample_rate 44100" before the input'

# tone RATE CHANNELS: write a second of 1 kHz to tone.flac.
tone() {
    need_config LAVFI_INDEV FLAC_ENCODER
    ff -f lavfi -i "sine=1000:r=$1:d=1" -ac "$2" tone.flac
}

# cycles [OPTION...] FILE: how many cycles the left channel has in the first half second, as played.
cycles() {
    ff "${@:1:$#-1}" -i "${!#}" -t 0.5 -af 'pan=mono|c0=c0' -f s16le - | od -An -v -td2 -w2 --endian=little |
        awk '$1 > 500 && !high { high = 1; n++ } $1 < -500 { high = 0 } END { print n }'
}

test_any_input_becomes_32_khz_stereo() {
    local input
    for input in '44100 2' '48000 6' '48000 1' '8000 1' '32000 2' '96000 8'; do
        tone "${input% *}" "${input#* }"
        expect_silence ff -v warning -i tone.flac out.hep
        expect_equal "$(size_of out.hep)" $((57 * 512))
        expect_equal "$(cycles out.hep)" 500
    done
}

test_a_filter_does_not_change_the_rate() {
    tone 32000 2
    expect_silence ff -v warning -i tone.flac -af aresample=48000 out.hep
    expect_equal "$(cycles out.hep)" 500
}

test_another_rate_gets_a_notice() {
    tone 48000 2
    expect_message "$NOTICE" ff -v warning -i tone.flac -ar 44100 out.hep
    expect_equal "$(cycles -sample_rate 44100 out.hep)" 500
    expect_silence ff -v warning -sample_rate 44100 -i out.hep again.hep
    expect_equal "$(cycles again.hep)" 500
    expect_silence ff -v warning -i tone.flac -ar 32000 out.hep
}

test_copy() {
    expect_silence ff -v warning -i "$SAMPLES/heptafon/overflow.hep" -c copy copy.hep
    expect_same_file copy.hep "$SAMPLES/heptafon/overflow.hep"
    expect_message "$NOTICE" ff -v warning -sample_rate 44100 -i "$MUSIC" -c copy copy.hep
    expect_same_file copy.hep "$MUSIC"
    ff -packet_sectors 1 -i "$MUSIC" -t 0.1 -c copy cut.hep
    expect_same_file cut.hep <(head -c $((6 * 512)) "$MUSIC")
}

test_what_does_not_fit_is_refused() {
    tone 32000 1
    expect_error 'supports only codec heptafon' ff -i tone.flac -c copy out.hep
    expect_error 'more than one stream' ff -i tone.flac -map 0 -map 0 out.hep
    expect_error 'out of range' ff -i tone.flac -noise_shaping 256 out.hep
    expect_error 'out of range' ff -i tone.flac -noise_shaping -2 out.hep
}

test_defaults() {
    ff -i "$MUSIC" default.hep
    ff -i "$MUSIC" -preset normal -noise_shaping -1 named.hep
    expect_same_file default.hep named.hep
}

test_pipe() {
    ff -i "$MUSIC" file.hep
    ff -i "$MUSIC" -f heptafon - | cat >pipe.hep
    expect_same_file file.hep pipe.hep
}

test_full_disk() {
    [[ -w /dev/full ]] || skip "there is no /dev/full"
    expect_error 'No space left' ff -i "$MUSIC" -f heptafon /dev/full
}

run_tests "$@"
