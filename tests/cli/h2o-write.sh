#!/usr/bin/env bash
# Writing H2O.
. "$(dirname "$0")/h2o-lib.sh"

content() { ff -xerror -i "$1" -map 0 -fps_mode passthrough -f md5 -; }

# lavfi GRAPH ARGUMENT...
lavfi() {
    need_config LAVFI_INDEV
    ff -f lavfi -i "$@"
}

test_samples_encode_again_losslessly_and_no_larger() {
    local name options
    for name in audio-only long-runs pcm silent stereo-8bit views-stereo wiki-dialect; do
        options=()
        [[ $name != pcm ]] || options=(-c:a pcm_s16le)
        expect_silence ff -v warning -i "$H2O/$name.h2o" "${options[@]}" again.h2o
        (($(size_of again.h2o) <= $(size_of "$H2O/$name.h2o")))
        [[ $name == audio-only ]] ||
            expect_equal "$(pictures -xerror -dialect game -i again.h2o)" "$(pictures -i "$H2O/$name.h2o")"
        [[ $name == silent || $name == wiki-dialect ]] ||
            expect_equal "$(ff -i again.h2o -vn -f md5 -)" "$(ff -i "$H2O/$name.h2o" -vn -f md5 -)"
    done
}

test_an_archive_is_not_written() {
    expect_error 'Archives .* cannot be written' ff -i "$H2O/silent.h2o" -c copy -f h2o -entry 1 GAME.AP
    expect_error 'Archives .* cannot be written' ff -i "$H2O/silent.h2o" -c copy -f h2o game.ap
    expect_error 'nor an entry replaced' ff -i "$H2O/silent.h2o" -c copy -entry 1 movie.h2o
    ff -entry "$(probe -show_entries format_tags=entry "$H2O/GAME.AP")" -i "$H2O/GAME.AP" -c copy movie.h2o
}

test_pictures_faster_than_the_rate_warn() {
    lavfi testsrc=s=16x16:r=5:d=1 slow.h2o
    lavfi testsrc=s=16x16:r=25:d=1 fast.h2o
    printf 'file %s\n' slow.h2o fast.h2o >list
    expect_message 'faster than one in 200 ms' ff -v warning -f concat -i list -c copy joined.h2o
    expect_equal "$(grep -c faster log)" 1
}

test_more_frames_than_wintex_counts_warn() {
    local clip=testsrc=s=16x16:r=1000:d=0.002
    expect_silence lavfi "$clip" -v warning -vf setpts=N*65534 -fps_mode passthrough out.h2o
    expect_message 'WinTex cannot count' lavfi "$clip" -v warning -vf setpts=N*65535 -fps_mode passthrough out.h2o
}

test_one_side_of_a_pair_stays_mono() {
    lavfi sine=d=0.2 -af 'pan=FL|c0=c0' out.h2o
    expect_equal "$(ff -i out.h2o -f s16le - | md5sum)" "$(lavfi sine=d=0.2 -f s16le - | md5sum)"
}

test_true_colour_with_surround_audio() {
    need_config MPEG4_ENCODER AAC_ENCODER PSNR_FILTER
    lavfi mandelbrot=s=160x120:r=25 -f lavfi -i 'aevalsrc=sin(t*999):c=5.1:s=96000' -t 0.4 -c:v mpeg4 -q:v 2 clip.mp4
    ff -v warning -i clip.mp4 clip.h2o 2>messages
    # FFmpeg's scaler says this wherever it lacks its x86 assembly.
    grep -q '^HAVE_X86ASM=yes' "$BUILD_DIR/ffbuild/config.mak" || sed -i '/No accelerated colorspace conversion/d' messages
    expect_equal "messages: $(<messages)" 'messages: '
    expect_equal "$(probe -show_entries stream=codec_name,sample_rate,channels,nb_frames clip.h2o)" \
        "$(lines h2o,10 h2o_dpcm,96000,2,N/A)"
    expect_message 'PSNR.* min:(3[4-9]|4[0-9])' ff -v info -i clip.h2o -i clip.mp4 -an \
        -filter_complex '[0]format=rgb24[a];[1]format=rgb24[b];[a][b]psnr' -f null -
}

test_few_colours_stay_exact() {
    ff -i "$H2O/views-stereo.h2o" -an -pix_fmt rgb24 rgb.h2o
    expect_equal "$(ff -i rgb.h2o -pix_fmt rgb24 -f md5 -)" "$(ff -i "$H2O/views-stereo.h2o" -an -pix_fmt rgb24 -f md5 -)"
}

test_gray_keeps_64_levels() {
    lavfi 'nullsrc=s=256x4:d=0.04,format=gray,geq=X' gray.h2o
    expect_equal "$(ff -i gray.h2o -pix_fmt rgb24 -f rawvideo - | od -An -v -tu1 -w3 |
        awk '$1 == $2 && $2 == $3' | sort -u | wc -l)" 64
}

test_lost_palette_bits_are_reported_once() {
    expect_message 'Palette entries lose bits' lavfi \
        'testsrc2=s=64x48:d=0.2,split[a][b];[a]palettegen[p];[b][p]paletteuse' -v warning out.h2o
    expect_equal "$(wc -l <log)" 1
}

test_still_picture_costs_four_bytes_a_frame() {
    lavfi smptebars=s=64x48:d=0.04 one.h2o
    lavfi smptebars=s=64x48:d=4.04 many.h2o
    expect_equal "$(size_of many.h2o)" $(($(size_of one.h2o) + 400))
}

test_codes_are_shared_when_that_pays() {
    ff -i "$H2O/silent.h2o" shared.h2o
    ff -i "$H2O/silent.h2o" -lookahead 1 apart.h2o
    (($(size_of shared.h2o) < $(size_of apart.h2o) * 81 / 100))
    expect_equal "$(content apart.h2o)" "$(content shared.h2o)"
}

test_refusals() {
    expect_error 'multiple of 4, and 62x48 is not. Add -vf scale=64:48' lavfi testsrc=s=62x48:d=1 out.h2o
    expect_error '4100x4 is larger than 4096x4096' lavfi testsrc=s=4100x4:d=1 out.h2o
    expect_error "above the format's 1000" lavfi testsrc=s=4x4:r=1001:d=1 out.h2o
    expect_error 'video must be h2o' lavfi testsrc=s=4x4:d=1 -c:v rawvideo out.h2o
    expect_error 'AVI cannot hold h2o video' ff -i "$H2O/silent.h2o" -c copy out.avi
    expect_error 'audio must be h2o_dpcm, pcm_s16le or pcm_u8' lavfi sine=d=1 -c:a pcm_s16be out.h2o
    expect_error 'not 3 channels. Add -ac 2' lavfi sine=d=1 -c:a pcm_s16le -ac 3 out.h2o
}

test_limits_themselves_work() {
    lavfi color=red:s=4096x4096:r=1000:d=0.001,format=rgb24 out.h2o
    expect_equal "$(probe -show_entries frame=width,height:stream=avg_frame_rate out.h2o)" "$(lines 4096,4096 1000/1)"
    lavfi testsrc=s=4x4:r=1/100:d=200 slow.h2o
    expect_equal "$(probe -show_entries stream=avg_frame_rate,duration slow.h2o)" 1/50,200.000000
}

test_frame_over_16_mib_is_refused() {
    bytes "$(header 4 4 1)" ffffff01 fbffff00 >full.h2o
    truncate -s $((64 + 4 + 0xffffff)) full.h2o
    expect_error 'Frame 0 needs [0-9]+ bytes' lavfi sine=d=1 -i full.h2o -c:v copy out.h2o
}

# expect_fits_wintex FILE SECONDS RATE: its stereo audio is that of wintex_clip, whole, in payloads of 20000 bytes at most.
expect_fits_wintex() {
    (($(probe -select_streams a -show_entries frame=nb_samples "$1" | sort -n | tail -n 1) * 4 <= 20000))
    expect_equal "$(ff -xerror -i "$1" -vn -f md5 -)" "$(lavfi "sine=r=$3:d=$2" -ac 2 -f md5 -)"
    expect_equal "$(peek "$1" $(($(size_of "$1") - 16)) 16)" "$(printf '00%.0s' {1..16})"
}

# wintex_clip FRAME_RATE AUDIO_SECONDS SAMPLE_RATE FRAMES_EXPECTED: two seconds of video, with each audio codec.
wintex_clip() {
    local codec
    for codec in h2o_dpcm pcm_s16le; do
        lavfi "color=s=4x4:r=$1:d=2,format=gray,geq=N*5" -f lavfi -i "sine=r=$3:d=$2:samples_per_frame=30000" -ac 2 -c:a $codec out.h2o
        expect_fits_wintex out.h2o "$2" "$3"
        expect_equal "$(pictures -i out.h2o | wc -l)" "$4"
        expect_equal "$(pictures -i out.h2o | uniq | wc -l)" $((2 * $1))
    done
}

test_audio_tail_is_spread_for_wintex() { wintex_clip 25 2.2 44100 50; }
test_frames_repeat_for_a_tail_that_does_not_fit() { wintex_clip 10 2.5 48000 25; }
test_long_frames_are_divided_for_wintex() { wintex_clip 2 2 44100 20; }

test_audio_alone_fits_wintex() {
    lavfi sine=r=96000:d=1 -ac 2 out.h2o
    expect_fits_wintex out.h2o 1 96000
}

# One payload of 15811 equal samples.
test_copy_splits_a_large_payload() {
    local repeats=() count
    for count in {1..31}; do repeats+=(2:2 2:0 4:1 8:255); done
    bytes "$(header 0 0 1 1)" "$(frame 04 "$(payload "$(wav_header 1 8000 16)" \
        "$(bit_fields 4:0 4:0 4:1 16:5 "${repeats[@]}" "${repeats[@]}" 2:2 2:0 4:0)")")" >large.h2o
    ff -i large.h2o -c copy out.h2o
    expect_equal "$(ff -i out.h2o -f md5 -)" "$(ff -i large.h2o -f md5 -)"
    count=$(probe -show_entries frame=nb_samples out.h2o | sort -n | tail -n 1)
    ((count * 2 <= 20000))
}

test_short_movie_is_lengthened_only_for_its_audio() {
    clip out.h2o 0.2 10
    expect_equal "$(pictures -i out.h2o | uniq -c | awk '{ print $1 }')" "$(lines 1 3)"
    clip out.h2o 0.2 10 -an
    expect_equal "$(pictures -i out.h2o | wc -l)" 2
}

test_what_wintex_cannot_play_gets_a_warning() {
    local noise='nullsrc=s=1920x1080:r=1:d=1,format=gray,geq=random(0)*255'
    expect_message 'WinTex cannot play.*scale=1280:720' lavfi "$noise" -v warning out.h2o
    expect_silence lavfi "${noise/1920x1080/1280x720}" -v warning out.h2o
    expect_message 'WinTex cannot play.*sample rate of 4988000' lavfi sine=r=6000000:d=0.01 -ac 2 -v warning out.h2o
}

test_lengths_are_filled_in() {
    local riff
    clip out.h2o 1.2 10
    riff=$(grep -abo RIFF out.h2o | cut -d: -f1)
    expect_equal "$(peek out.h2o 12 4)" "$(little_endian 4 12)"
    expect_equal "$(peek out.h2o $((riff + 4)) 4)" "$(little_endian 4 $((9600 * 4 + 36)))"
    expect_equal "$(peek out.h2o $((riff + 40)) 4)" "$(little_endian 4 $((9600 * 4)))"
}

test_pipe() {
    clip file.h2o 1.2 10
    clip pipe: 1.2 10 -f h2o | cat >piped.h2o
    expect_equal "$(peek piped.h2o 12 4)" 00000000
    expect_equal "$(content piped.h2o)" "$(content file.h2o)"
    expect_equal "$(probe -show_entries stream=duration piped.h2o)" "$(lines 1.200000 1.200000)"
}

test_full_disk() {
    [[ -w /dev/full ]] || skip "there is no /dev/full"
    expect_error 'No space left' ff -i "$H2O/long-runs.h2o" -f h2o /dev/full
}

test_fractional_rates_do_not_drift() {
    local rate flash
    for rate in 30000/1001 24000/1001 60; do
        lavfi "color=s=4x4:r=$rate:d=61,format=gray,geq='255*gte(T,60)'" -f lavfi -i 'aevalsrc=gte(t\,60):s=2000:d=61' out.h2o
        flash=$(ff -i out.h2o -an -enc_time_base 1/1000 -fps_mode passthrough -f framecrc - |
            awk -F, '!/^#/ && n++ && $6 != last { print $3 + 0 } { last = $6 }')
        ((flash > 60000 - 21 && flash < 60000 + 42 + 21))
        decode_audio samples -i out.h2o
        expect_equal "$(peek samples $((2 * 120000 - 2)) 4) $(size_of samples)" '0000ff7f 244000'
    done
}

test_late_and_interrupted_audio_keeps_its_time() {
    lavfi color=s=4x4:r=10:d=4 -itsoffset 0.25 \
        -f lavfi -i 'aevalsrc=1:s=1000:d=2:n=20,asetpts=PTS+1000*gte(T\,1)' out.h2o
    expect_equal "$(probe -select_streams a -show_entries stream=start_time out.h2o)" 0.200000
    decode_audio samples -i out.h2o
    expect_equal "$(od -An -v -tx2 -w2 samples | uniq -c | awk '{ print $1 }')" "$(lines 50 1000 1000 1000)"
}

test_audio_longer_than_the_video() {
    lavfi color=s=4x4:r=10:d=1 -f lavfi -i sine=r=1000:d=1.5 tail.h2o
    expect_equal "$(probe -show_entries stream=duration tail.h2o)" "$(lines 1.000000 1.500000)"
    lavfi color=s=4x4:r=10:d=1 -f lavfi -i sine=r=1000:d=90 song.h2o
    expect_equal "$(probe -show_entries stream=duration song.h2o)" "$(lines 90.000000 90.000000)"
    expect_equal "$(ff -i song.h2o -vn -f md5 -)" "$(lavfi sine=r=1000:d=90 -f md5 -)"
}

run_tests "$@"
