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

# values FILE [OPTION...]: the decoded samples, one a line.
values() { ff -i "$@" -f s16le - | od -An -v -td2 -w2 --endian=little; }

# expect_snr DB SOURCE ENCODED: the files are at least that close, over the length of SOURCE.
expect_snr() {
    paste <(values "$2") <(values "$3") | awk -v least="$1" '
        NF == 2 { signal += $1 ^ 2; noise += ($1 - $2) ^ 2 }
        END { snr = 10 * log(signal / (noise + 1)) / log(10); print snr " dB"; exit !(signal && snr >= least) }'
}

# synthesize EXPRESSIONS FILE: 28 sectors at 32 kHz.
synthesize() {
    need_config LAVFI_INDEV
    ff -f lavfi -i "aevalsrc=$1:s=32000:d=1" -af atrim=end_sample=15764 "$2"
}

test_mono_keeps_its_level() {
    local side
    synthesize '0.5*sin(2*PI*1000*t)' mono.wav
    ff -i mono.wav -af 'pan=stereo|c0=c0|c1=c0' stereo.wav
    ff -i stereo.wav stereo.hep
    expect_silence ff -v warning -guess_layout_max 0 -i mono.wav mono.hep
    expect_snr 78 stereo.wav mono.hep
    expect_same_file mono.hep stereo.hep
    expect_silence ff -v warning -guess_layout_max 0 -i stereo.wav -ac 1 mixed.hep
    expect_same_file mixed.hep stereo.hep
    for side in FL FR; do
        ff -i mono.wav -af "pan=$side|c0=c0" side.hep
        expect_same_file side.hep stereo.hep
    done
}

test_a_low_peak_limit_clips_and_does_not_silence() {
    synthesize '0.5*sin(2*PI*200*t)' loud.wav
    synthesize 'clip(0.5*sin(2*PI*200*t)\,-1/16\,1/16)' clipped.wav
    ff -i clipped.wav -af 'pan=stereo|c0=c0|c1=c0' expected.wav
    ff -i loud.wav -peak_limit 2048 out.hep
    expect_snr 36 expected.wav out.hep
}

test_surround_is_not_mixed_to_mono() {
    local layout
    for layout in '0|0' '0|0|0' '0|0|0|0|0' '0|0|0|0|0|0|0'; do
        synthesize "0.5*sin(2*PI*1000*t)|$layout" in.wav
        ff -i in.wav out.hep
        ff -i in.wav -ac 2 stereo.hep
        expect_same_file out.hep stereo.hep
    done
}

# Each figure is what the reference encoder reaches, with -noise-shape 0.
test_tones_and_clipping_match_the_reference() {
    local signal
    for signal in '79.98 sin(2*PI*440*t)|sin(2*PI*330*t)' \
        '72.87 0.5*sin(2*PI*523*t)|0.3*sin(2*PI*523*t+1)' \
        '39.53 4*sin(2*PI*110*t)+sin(2*PI*1871*t)|3*sin(2*PI*165*t)+sin(2*PI*2903*t)'; do
        synthesize "${signal#* }" in.wav
        ff -i in.wav -noise_shaping 0 out.hep
        expect_snr "${signal%% *}" in.wav out.hep
    done
}

# The manual's command. Two seconds of a tone become 114 sectors, and a click would show at the seam.
test_gapless_loop() {
    need_config LAVFI_INDEV ASETRATE_FILTER
    ff -f lavfi -i 'aevalsrc=0.5*cos(2*PI*440*t):s=44100:d=2' loop.wav
    ff -stream_loop 2 -i loop.wav \
        -af asetrate=88200,aresample=64182,atrim=start_sample=64182:end_sample=128364,asetrate=32000 loop.hep
    expect_equal "$(size_of loop.hep)" $((114 * 512))
    cat loop.hep loop.hep >twice.hep
    ff -f lavfi -i 'aevalsrc=0.5*cos(2*PI*880*n/64182):s=32000:d=4' -af 'pan=stereo|c0=c0|c1=c0' ideal.wav
    expect_snr 85 ideal.wav twice.hep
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
