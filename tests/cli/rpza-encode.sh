#!/usr/bin/env bash
# The RPZA encoder: its input, still areas, thresholds and rate limit. rpza.sh has its keyframes.
. "$(dirname "$0")/lib.sh"
. "$(dirname "$0")/manual-lib.sh"

LOSSLESS=(-skip_frame_thresh 0 -start_one_color_thresh 0 -continue_one_color_thresh 0 -sixteen_color_thresh 0)
GRAIN='format=gbrp,noise=alls=24,format=rgb24'

# make_clip FILE SECONDS FILTERS: 10 frames a second, from one grainy picture of 192x144.
make_clip() {
    need_config RPZA_{EN,DE}CODER {TESTSRC2,NOISE,LOOP,PSNR}_FILTER LAVFI_INDEV NUT_MUXER
    ff -f lavfi -i "testsrc2=s=192x144:r=10:d=0.1,$GRAIN" -vf "loop=-1:1,$3" -t "$2" -c:v rawvideo "$1"
}

make_pan() { make_clip pan.nut "$1" 'crop=128:96:n:n,format=yuv420p'; }

sizes() { probe -show_entries packet=size "$1"; }
total() { sizes "$1" | awk '{ sum += $1 } END { print sum }'; }
rgb_psnr() { psnr "$1" "$2" format=rgb24; }

# encoded_sum INPUT OPTION...
encoded_sum() { ff -i "$1" -c:v rpza "${@:2}" -f md5 -; }

# busiest_second FILE: the most bytes in packets that start within one second.
busiest_second() {
    probe -show_entries packet=pts_time,size "$1" | awk -F , '{
        time[NR] = $1; size[NR] = $2; sum = 0
        for (i = NR; i && $1 - time[i] < 0.999; i--) sum += size[i]
        if (sum > most) most = sum
    } END { print most }'
}

test_stock_decodes_every_size_as_we_do() {
    local size outputs=()
    need_stock
    make_pan 0.4
    for size in 1x1 2x3 4x4 5x1 1x67 7x9 131x5 261x70; do outputs+=(-s "$size" -c:v rpza -g 3 "$size.mov"); done
    ff -i pan.nut "${outputs[@]}"
    for size in *.mov; do
        expect_silence stock_ff -xerror -i "$size" -f rawvideo expected
        ff -xerror -i "$size" -f rawvideo actual
        expect_same_file actual expected
    done
}

test_bytes_depend_on_neither_cpu_nor_threads() {
    local options expected
    make_clip clip.nut 0.5 'crop=150:133:n:n,format=yuv420p'
    for options in '-shrink 0' '-rate_limit 300k'; do
        read -ra options <<<"$options"
        expected=$(encoded_sum clip.nut "${options[@]}" -threads 1 -cpuflags 0)
        expect_equal "$(encoded_sum clip.nut "${options[@]}" -threads 1)" "$expected"
        expect_equal "$(encoded_sum clip.nut "${options[@]}" -threads 3)" "$expected"
    done
}

test_thresholds_of_zero_are_lossless() {
    local skip
    make_clip clip.nut 0.5 'crop=61:45:n/2:0,fade=out:0:40,format=rgb555'
    for skip in 0 1; do
        ff -i clip.nut -c:v rpza "${LOSSLESS[@]}" -skip_frame_thresh $skip out.mov
        expect_equal "$(picture_sums -i out.mov)" "$(picture_sums -i clip.nut)"
    done
    ff -i clip.nut -c:v rpza out.mov
    [[ $(picture_sums -i out.mov) != "$(picture_sums -i clip.nut)" ]]
}

test_larger_thresholds_give_smaller_files() {
    local option
    make_clip clip.nut 0.5 'fade=out:0:30'
    ff -i clip.nut -c:v rpza default.mov
    for option in skip_frame start_one_color continue_one_color sixteen_color; do
        ff -i clip.nut -c:v rpza "-${option}_thresh" 24 out.mov
        expect_at_least $(($(total default.mov) * 9 / 10)) "$(total out.mov)" "the size against $option"
    done
}

# The scaler dithers to rgb555, and the encoder fits to the pixels before that.
test_8_bit_pixels_reach_the_encoder() {
    local format filter
    for format in rgb24 bgra gbrp gray pal8 yuv420p nv12 yuv444p10 rgb48; do
        make_clip clip.nut 0.1 "format=$format"
        ff -i clip.nut -c:v rpza fine.mov -c:v rpza -pix_fmt rgb555 dithered.mov
        ff -i clip.nut -sws_flags +accurate_rnd+full_chroma_int -pix_fmt rgb24 -c:v rawvideo rgb.nut
        expect_at_least "$(rgb_psnr fine.mov rgb.nut)" $(($(rgb_psnr dithered.mov rgb.nut) + 50)) "PSNR from $format"
        expect_equal "$(peek fine.mov $(($(LC_ALL=C grep -abo stsd fine.mov | sed -n '1s/:.*//p') + 94)) 2)" 0010
    done
    make_clip clip.nut 0.1 null
    for filter in '' ,fps=10; do
        expect_equal "$(encoded_sum clip.nut -vf "scale=96:72$filter")" \
            "$(encoded_sum clip.nut -vf "scale=96:72:sws_flags=+accurate_rnd+full_chroma_int,format=rgba$filter")"
    done
}

# On its way to 8 bits, the scaler would make 248 of rgb555's white.
test_rgb555_is_resized_as_rgb555() {
    make_clip clip.nut 0.1 format=rgb555
    expect_equal "$(encoded_sum clip.nut -s 64x48)" "$(encoded_sum clip.nut -s 64x48 -pix_fmt rgb555)"
    make_clip clip.nut 0.1 null
    expect_equal "$(encoded_sum clip.nut -vf format=rgb555,scale=64:48)" \
        "$(encoded_sum clip.nut -vf format=rgb555,scale=64:48 -pix_fmt rgb555)"
}

test_still_picture_costs_nothing_and_does_not_flicker() {
    local options
    make_clip still.nut 1.3 null
    for options in '-shrink 0' '-shrink 60' '-rate_limit 400k'; do
        read -ra options <<<"$options"
        ff -i still.nut -c:v rpza -g 6 "${options[@]}" out.mov
        expect_equal "$(picture_sums -i out.mov | sort -u | wc -l)" 1
        # The header, and two skips for each of 36 rows.
        expect_equal "$(sizes out.mov | sed '1d;7d;13d' | sort -u)" 76
    done
}

test_still_area_beside_motion_does_not_flicker() {
    local options
    make_clip clip.nut 1.3 'split[a][b];[b]crop=30:30:n*3:n[box];[a][box]overlay=n*5:10:format=rgb'
    for options in '-g 4' '-g 1 -shrink 40' '-g 6 -rate_limit 400k'; do
        read -ra options <<<"$options"
        ff -i clip.nut -c:v rpza "${options[@]}" out.mov
        expect_equal "$(picture_sums -i out.mov -vf crop=192:100:0:44 | sort -u | wc -l)" 1
    done
}

test_keyframes_change_no_picture() {
    make_clip clip.nut 0.8 'format=gbrp,noise=alls=4:allf=t'
    ff -i clip.nut -c:v rpza -g 3 keys.mov -c:v rpza -g -1 none.mov
    expect_equal "$(picture_sums -i keys.mov)" "$(picture_sums -i none.mov)"
    expect_at_least "$(total keys.mov)" $(($(total none.mov) + 1000)) 'the size with keyframes'
}

test_errors_do_not_pile_up_in_a_slow_fade() {
    local last="select='eq(n,59)',setpts=0,format=rgb24"
    make_clip fade.nut 6 'crop=64:48,fade=out:0:250'
    ff -i fade.nut -c:v rpza -g -1 skipping.mov -c:v rpza -g 1 whole.mov
    expect_at_least "$(psnr skipping.mov fade.nut "$last")" $(($(psnr whole.mov fade.nut "$last") - 150)) PSNR
    expect_at_least $(($(total whole.mov) / 3)) "$(total skipping.mov)" 'the size without skips'
}

test_rate_limit_holds_in_every_second() {
    local options
    make_clip clip.nut 4 "crop=128:96:'min(max(n-8,0),15)*3':0,lutrgb=negval:negval:negval:enable='gte(n,31)',format=yuv420p"
    for options in '-g 12' '-g 3' '-g 1' '-g -1' '-force_key_frames 0.1,0.2,1.5' '-r 25'; do
        read -ra options <<<"$options"
        expect_silence ff -v warning -i clip.nut -c:v rpza -rate_limit 240k "${options[@]}" out.mov
        expect_at_least 30000 "$(busiest_second out.mov)" "the limit against ${options[*]}"
        expect_at_least "$(busiest_second out.mov)" 27000 "the busiest second of ${options[*]}"
    done
}

# The command is the manual's.
test_cd_movie_stays_under_300_kb_a_second() {
    local command
    need_config {MPEG4,AAC}_ENCODER SINE_FILTER
    make_clip pan.nut 3 'crop=128:96:n*2:n,format=yuv420p'
    ff -i pan.nut -f lavfi -i sine=d=3 -q:v 2 -c:v mpeg4 -c:a aac clip.mp4
    read -ra command < <(commands_of "$ROOT/doc/rpza.md" | grep 'cd\.mov$')
    ff "${command[@]:1}"
    expect_at_least 900000 "$(size_of cd.mov)" 'three seconds against the file'
    expect_at_least "$(size_of cd.mov)" 800000 'the file'
}

test_only_keyframes_borrow() {
    make_pan 2
    ff -i pan.nut -c:v rpza -rate_limit 240k out.mov
    expect_at_least "$(sizes out.mov | sed -n 1p)" 9000 'the first keyframe'
    expect_at_least 3000 "$(probe -show_entries packet=size,flags out.mov | sed -n 's/,_.*//p' | sort -n | tail -n 1)" \
        'a share against the other frames'
}

test_rate_limit_follows_a_variable_rate() {
    make_pan 4
    ff -i pan.nut -vf "select='lt(n,20)+not(mod(n,5))'" -fps_mode vfr -c:v rpza -g -1 -rate_limit 160k out.mov
    expect_at_least 2000 "$(sizes out.mov | sed -n 15p)" 'a tenth of a second against its frame'
    expect_at_least "$(sizes out.mov | sed -n 22p)" 9000 'a frame of half a second'
}

test_still_picture_sharpens_after_a_cut_and_then_rests() {
    local frame="select='eq(n,N)',setpts=0,format=rgb24"
    make_clip clip.nut 5 "lutrgb=0:0:0:enable='lt(n,3)'"
    ff -i clip.nut -c:v rpza -rate_limit 400k out.mov
    expect_at_least "$(psnr out.mov clip.nut "${frame/N/20}")" $(($(psnr out.mov clip.nut "${frame/N/3}") + 200)) PSNR
    expect_equal "$(picture_sums -i out.mov | sed 1,20d | sort -u | wc -l)" 1
}

test_a_limit_that_is_not_reached_changes_nothing() {
    make_pan 1.5
    expect_equal "$(encoded_sum pan.nut -rate_limit 10M)" "$(encoded_sum pan.nut)"
    expect_equal "$(encoded_sum pan.nut -rate_limit 10M -shrink 30)" "$(encoded_sum pan.nut -shrink 30)"
}

test_impossible_limit_gives_the_smallest_frames() {
    make_pan 0.3
    expect_message 'rate limit cannot be met' ff -v warning -i pan.nut -c:v rpza -rate_limit 1k out.mov
    expect_equal "$(grep -c . log) $(sizes out.mov | xargs)" '1 76 28 28'
}

test_warnings() {
    make_pan 0.2
    expect_silence ff -v warning -i pan.nut -vf format=yuva420p -c:v rpza out.mov
    expect_message 'no effect on RPZA.*-rate_limit' ff -v warning -i pan.nut -c:v rpza -b:v 1M out.mov
    expect_message 'RPZA has no alpha' ff -v warning -i pan.nut -vf format=yuva420p,lut=a=9 -c:v rpza out.mov
    expect_equal "$(grep -c alpha log)" 1
    expect_message 'Data rate: mean [0-9.]+ kB/s' ff -v info -i pan.nut -c:v rpza -shrink 40 out.mov
}

run_tests "$@"
