#!/usr/bin/env bash
# Seeking in RPZA and cutting it, whatever the container and the keyframe marks.
. "$(dirname "$0")/lib.sh"
. "$(dirname "$0")/seek-lib.sh"

# encode FILE [SIZE SECONDS [OPTION...]]: most blocks are painted by the first frame alone.
encode() {
    need_config RPZA_ENCODER TESTSRC_FILTER SINE_FILTER LAVFI_INDEV
    ff -f lavfi -i "testsrc=s=${2:-96x64}:r=10:d=${3:-6}" -f lavfi -i "sine=d=${3:-6}" \
        -c:v rpza -g -1 -c:a pcm_s16le "${@:4}" "$1"
}

tag_offset() { LC_ALL=C grep -abo "$2" "$1" | sed -n '$s/:.*//p'; }

# Without its table of keyframes, a movie claims that every frame is one. Stock FFmpeg writes such files.
encode_with_false_marks() {
    encode "$@"
    poke "$1" "$(tag_offset "$1" stss)" 66726565
    expect_equal "$(probe -select_streams v -show_entries packet=flags "$1" | sort -u)" K__
}

need_containers() { need_config {MATROSKA,NUT}_{MUXER,DEMUXER}; }

# expect_exact_seeks FILE: at 10 frames a second.
expect_exact_seeks() {
    local frame count
    frames "$1" p >all
    count=$(wc -l <all)
    for ((frame = 1; frame < count; frame += 1 + frame)); do
        expect_equal "$(picture_sums -xerror -ss "${frame}00ms" -i "$1" -an)" "$(tail -n "+$((frame + 1))" all)"
    done
}

test_cuts_with_false_marks() {
    need_containers
    encode_with_false_marks clip.mov
    expect_exact_cuts clip.mov mov avi mkv nut
    expect_exact_concat clip.mov mov
    expect_exact_seeks clip.mov
}

test_false_marks_in_other_containers() {
    local file
    need_containers
    encode_with_false_marks clip.mov
    for file in clip.avi clip.mkv clip.nut; do
        ff -i clip.mov -c copy -r 10 "$file"
        expect_exact_cuts "$file" mkv
        expect_exact_concat "$file" mov
    done
}

test_cuts_between_true_keyframes() {
    local file
    need_containers
    for file in clip.mov clip.avi clip.mkv clip.nut; do
        encode "$file" 96x64 6 -g 12
        expect_exact_cuts "$file" mkv
    done
}

# A copy into AVI fills the gaps between frames with empty chunks, which the audio's chunks lie among.
test_variable_frame_rate() {
    local file time
    need_containers
    encode_with_false_marks clip.mov 96x64 6 -vf 'select=lt(mod(n\,11)\,4)' -fps_mode vfr -ar 8000
    ff -i clip.mov -c copy clip.avi -c copy clip.mkv -c copy clip.nut
    for file in clip.mov clip.avi clip.mkv clip.nut; do
        for time in 1.1 2.3 3 4.4; do
            expect_equal "$(ff -ss $time -i "$file" -an -fps_mode passthrough -f framecrc -)" \
                "$(ff -i "$file" -ss $time -an -fps_mode passthrough -f framecrc -)"
        done
    done
}

test_norestart_gives_stocks_packets() {
    local file time
    need_stock
    need_containers
    encode_with_false_marks clip.mov 96x64 6 -vf 'select=lt(mod(n\,11)\,4)' -fps_mode vfr -ar 8000
    encode marked.mov 96x64 6 -g 12
    ff -i clip.mov -c copy clip.avi -c copy clip.mkv
    for file in clip.mov clip.avi clip.mkv marked.mov; do
        for time in 2.3 4.5; do
            stock_ff -ss $time -i "$file" -c copy -bitexact -f framecrc expected
            ff -fflags +norestart -ss $time -i "$file" -c copy -bitexact -f framecrc actual
            diff expected actual
        done
        ff -ss 4.5 -i "$file" -c copy -bitexact -f framecrc actual
        ! cmp -s expected actual || fail "$file is the same without the flag"
    done
}

test_avi_without_marks() {
    need_stock
    encode clip.mov
    stock_ff -i clip.mov -c:v rpza -c:a copy clip.avi
    expect_equal "$(probe -fflags +norestart -select_streams v -show_entries packet=flags clip.avi | sort -u)" ___
    expect_exact_cuts clip.avi avi
}

test_matroska_and_nut_without_marks() {
    need_containers
    expect_exact_seeks "$SAMPLES/rpza/unmarked.mkv"
    ff -i "$SAMPLES/rpza/unmarked.mkv" -c copy -copyinkf clip.nut
    expect_exact_seeks clip.nut
}

test_audio_starts_at_the_target() {
    encode_with_false_marks clip.mov
    expect_equal "$(ff -ss 4 -i clip.mov -vn -f md5 -)" "$(ff -i clip.mov -ss 4 -vn -f md5 -)"
    expect_equal "$(ff -ss 4 -i clip.mov -f streamhash - | grep ,a, | cut -d, -f3)" \
        "$(ff -i clip.mov -ss 4 -vn -f streamhash - | cut -d, -f3)"
}

test_each_byte_is_read_once() {
    encode_with_false_marks clip.mov 160x120 30
    expect_read_once clip.mov 28
}

test_looking_back_in_several_steps() {
    local file expected
    need_containers
    encode_with_false_marks clip.mov 96x64 40
    ff -i clip.mov -c copy clip.avi -c copy clip.mkv -c copy clip.nut
    expected=$(frames clip.mov 391,400p)
    for file in clip.mov clip.avi clip.mkv clip.nut; do
        expect_equal "$(picture_sums -xerror -ss 39 -i "$file" -an)" "$expected"
    done
}

test_looking_back_stops_at_a_whole_picture() {
    encode_with_false_marks clip.mov 160x120 30 -g 20
    (($(bytes_read -ss 29 -i clip.mov) < $(size_of clip.mov) / 2))
}

# packets INTERVALS FILE [OPTION...]
packets() { probe -read_intervals "$1" -show_data_hash md5 -show_entries packet=pts,flags,data_hash -select_streams v "${@:2}"; }

test_stored_frames_are_left_alone_where_they_will_do() {
    encode clip.mov 96x64 6 -g 12
    packets %+#60 clip.mov >stored
    expect_equal "$(packets 2.4%+#3 clip.mov)" "$(sed -n 25,27p stored)"
    expect_equal "$(packets 3%+#3 clip.mov | sed 1d)" "$(sed -n 32,33p stored)"
    expect_equal "$(packets 3%+#1 clip.mov -seek2any 1)" "$(sed -n 31p stored)"
}

test_seeks_back_and_forth() {
    encode_with_false_marks clip.mov
    expect_equal "$(packets 5%+#2,1%+#2,5%+#2,0%+#2 clip.mov)" \
        "$(for second in 5 1 5 0; do packets "$second%+#2" clip.mov; done)"
}

# The decoder keeps its picture, so blocks that the first frame skips have to be painted black.
test_loop_starts_on_black() {
    encode_with_false_marks clip.mov 96x64 1 -an
    ff -i clip.mov -c copy -bsf:v 'noise=drop=lt(n\,3)' -avoid_negative_ts make_zero late.mov
    expect_equal "$(picture_sums -stream_loop 1 -i late.mov)" "$(frames late.mov p && frames late.mov p)"
    expect_exact_seeks late.mov
}

test_two_video_streams() {
    local stream
    encode clip.mov
    ff -i clip.mov -map 0:v -map 0:v -map 0:a -c:v rpza -g -1 -s:v:1 64x48 -c:a copy two.mov
    ff -ss 4 -i two.mov -map 0 -c copy cut.avi
    for stream in 0 1; do
        expect_equal "$(picture_sums -i cut.avi -map "v:$stream")" "$(picture_sums -i two.mov -map "v:$stream" | sed 1,40d)"
    done
}

test_beside_video_of_another_codec() {
    need_config MPEG4_ENCODER MPEG4_DECODER
    encode clip.mov
    ff -i clip.mov -map 0:v -map 0:v -c:v:0 mpeg4 -g:v:0 7 -c:v:1 rpza -g:v:1 -1 two.mov
    poke two.mov "$(tag_offset two.mov stss)" 66726565
    expect_equal "$(picture_sums -ss 4 -i two.mov -map v:0)" "$(picture_sums -i two.mov -map v:0 | sed 1,40d)"
    expect_equal "$(picture_sums -ss 4 -i two.mov -map v:1)" "$(picture_sums -i two.mov -map v:1 | sed 1,40d)"
}

# The first edit starts between keyframes, and the second goes back in the media.
test_edit_list() {
    local list frame
    encode clip.mov 96x64 6 -an -g 25 -output_ts_offset 1 -video_track_timescale 1000
    frames clip.mov p >whole
    list=$(tag_offset clip.mov elst)
    expect_equal "$(peek clip.mov $((list + 8)) 4)" 00000002
    poke clip.mov $((list + 12)) 000007d0 00000bb8 00010000 000005dc 000003e8 00010000
    expect_equal "$(frames clip.mov p)" "$(sed -n 31,50p whole && sed -n 11,25p whole)"
    frames clip.mov p >edited
    # The hidden frames before the second edit have the timestamps of the first edit's last ones.
    for frame in 0 3 9 10 14 19 20 27 34; do
        expect_equal "$(picture_sums -xerror -ss "${frame}00ms" -i clip.mov)" "$(tail -n "+$((frame + 1))" edited)"
    done
    ff -ss 0.5 -t 1 -i clip.mov -c copy cut.avi
    expect_equal "$(frames cut.avi p)" "$(sed -n 36,45p whole)"
}

test_fragments_with_a_global_index() {
    encode clip.mov 96x64 6 -frag_duration 1000000 -movflags empty_moov+global_sidx+default_base_moof
    expect_equal "$(picture_sums -xerror -ss 4.5 -i clip.mov -an)" "$(frames clip.mov 46,60p)"
}

test_pipes() {
    local file
    need_containers
    encode_with_false_marks clip.mov 160x120 6 -movflags faststart
    ff -i clip.mov -c copy clip.avi -c copy clip.mkv -c copy clip.nut
    for file in clip.mov clip.avi clip.mkv clip.nut; do
        ff -xerror -ss 4.05 -i - -c copy cut.nut < <(cat "$file")
        expect_equal "$(frames cut.nut p)" "$(frames clip.mov 41,60p)"
    done
    expect_equal "$(ff -ss 4 -i - -vn -f md5 - < <(cat clip.mov))" "$(ff -i clip.mov -ss 4 -vn -f md5 -)"
}

test_damage_before_the_target() {
    local start
    encode_with_false_marks clip.mov 96x64 6 -g 30
    start=$(probe -select_streams v -show_entries packet=pos clip.mov | sed -n 11p)
    poke clip.mov $((start + 4)) e0
    expect_message "Damaged frame at byte $start" picture_sums -ss 2 -i clip.mov -an >sought
    expect_equal "$(<sought)" "$(frames clip.mov 21,60p)"
    expect_error corrupt ff -xerror -ss 2 -i clip.mov -f null -
    expect_silence ff -xerror -ss 4 -i clip.mov -f null -
}

run_tests "$@"
