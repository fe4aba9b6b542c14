#!/usr/bin/env bash
# Reading OggUVS: what ffprobe shows, seeking, pipes, limits and damage.
. "$(dirname "$0")/uvs-lib.sh"
. "$(dirname "$0")/strict-lib.sh"

test_ffprobe() {
    local keys=codec_name,width,height,sample_aspect_ratio,pix_fmt,field_order,r_frame_rate,duration
    expect_equal "$(stream_entries "$UVS/yv12-odd.ogv" $keys)" uvs,37,21,16:15,yuv420p,progressive,25/1,0.120000
    expect_equal "$(stream_entries "$UVS/interlaced.ogv" $keys)" uvs,32,24,16:15,yuyv422,tt,25/1,0.120000
    expect_equal "$(stream_entries "$UVS/late-iyuv-timebase.ogv" $keys)" uvs,32,24,16:15,yuv420p,progressive,25/1,0.120000
    expect_equal "$(probe -show_entries stream_tags=title "$UVS/yv12.ogv")" Discs
    expect_equal "$(probe -show_entries stream_tags=title "$UVS/late-uyvy.ogv")" Discs
}

test_each_stream_has_its_duration() {
    make_movie short.ogv 320x240 2 0.5
    make_movie long.ogv 320x240 0.4 3
    expect_equal "$(probe -show_entries stream=duration short.ogv | xargs)" '2.000000 0.500000'
    expect_equal "$(probe -show_entries stream=duration long.ogv | xargs)" '0.400000 3.000000'
}

test_wrong_extension_and_pipe() {
    cp "$UVS/yv12-many-pages.ogv" CLIP.AVI
    expect_equal "$(stream_entries CLIP.AVI codec_name)" uvs
    expect_equal "$(frames -xerror -i - < <(cat CLIP.AVI))" "$(frames -i CLIP.AVI)"
}

# expect_exact_seeks FILE TIME...: -ss on the input, file or pipe, gives what decoding from the start does.
expect_exact_seeks() {
    local time output=(-t 0.5 -map 0 -f framecrc)
    for time in "${@:2}"; do
        ff -i "$1" -ss "$time" "${output[@]}" expected
        ff -xerror -ss "$time" -i "$1" "${output[@]}" from-file
        ff -xerror -ss "$time" -i - "${output[@]}" from-pipe < <(cat "$1")
        expect_equal "$(sort from-file)" "$(sort expected)"
        expect_equal "$(sort from-pipe)" "$(sort expected)"
    done
}

test_seeking_with_flac() {
    make_movie in.ogv 320x240 3 3
    expect_exact_seeks in.ogv 0.04 0.2 1 1.52 2.96
}

test_seeking_interlaced_with_vorbis() {
    make_movie in.ogv 64x48 3 3 -c:a vorbis -strict experimental -sample_fmt fltp -ac 2 -vf setfield=tff
    expect_exact_seeks in.ogv 0.08 1.24 2.4
}

test_seeking_past_the_end_of_either_stream() {
    make_movie short.ogv 64x48 3 1
    make_movie long.ogv 64x48 1 3
    expect_exact_seeks short.ogv 0.8 2
    expect_exact_seeks long.ogv 0.8 2
}

test_looping() {
    expect_equal "$(frames -xerror -stream_loop 2 -i "$UVS/interlaced.ogv" | wc -l)" 9
}

test_cut_copy() {
    make_movie in.ogv 64x48 2 2
    ff -ss 1 -i in.ogv -c copy cut.ogv
    expect_equal "$(frames -xerror -copyts -i cut.ogv)" "$(frames -ss 1 -i in.ogv)"
    expect_equal "$(ff -copyts -i cut.ogv -af atrim=0 -f s16le - | cksum)" "$(ff -ss 1 -i in.ogv -f s16le - | cksum)"
}

# expect_damage FILE REGEX ORIGINAL SED_SCRIPT: the error is named, and the frames that the script leaves come out.
expect_damage() {
    expect_error "$2" ff -xerror -i "$1" -f null -
    expect_message "$2" frames -copyts -i "$1" >actual
    expect_equal "$(<actual)" "$(frames -i "$3" | sed "$4")"
    expect_message "$2" frames -copyts -i - >piped < <(cat "$1")
    expect_same_file piped actual
    expect_equal "$(frames -copyts -fflags discardcorrupt -i "$1" 2>log)" "$(<actual)"
    expect_strict_clients_agree "$1" 2>log
    expect_error "$2" ff -xerror -i "$1" -c copy mended.ogv
    expect_message "$2" ff -copyts -i "$1" -c copy mended.ogv
    expect_equal "$(frames -xerror -copyts -i mended.ogv)" "$(<actual)"
}

test_one_flipped_bit_costs_one_frame() {
    local frame offset
    make_uvs in.ogv 64x48 10 2
    for frame in 1 8 20; do
        offset=$(($(page_at in.ogv $((frame + 1))) + 2000))
        cat in.ogv >bad.ogv
        poke bad.ogv $offset "$(printf %02x $((0x$(peek in.ogv $offset 1) ^ 1)))"
        expect_damage bad.ogv 'wrong checksum|cut short' in.ogv "${frame}d"
        expect_equal "$(wc -l <actual)" 19
    done
}

test_lost_audio_page() {
    local offset
    make_movie in.ogv 64x48 1 1
    offset=$(probe -select_streams a -show_entries packet=pos in.ogv | sed -n 4p)
    cat in.ogv >bad.ogv
    poke bad.ogv $((offset + 200)) 55555555
    expect_damage bad.ogv "wrong checksum at byte $offset" in.ogv ''
    expect_error 'Stream 1 has lost pages' ff -xerror -i bad.ogv -vn -f null -
}

test_frames_of_one_byte_are_not_taken_for_damage() {
    make_uvs in.ogv 2x2 25 0.2 -vf format=gray,scale=1:1
    expect_equal "$(probe -show_entries packet=size in.ogv | xargs)" '1 1 1 1 1'
    { head -c "$(page_at in.ogv 3)" in.ogv && tail -c +$(($(page_at in.ogv 4) + 1)) in.ogv | head -c -1; } >bad.ogv
    expect_damage bad.ogv 'lost pages' in.ogv '2d;5d'
}

test_lost_field() {
    local page
    for page in 3 4 5 6; do
        head -c "$(page_at "$UVS/interlaced.ogv" $page)" "$UVS/interlaced.ogv" >bad.ogv
        tail -c +$(($(page_at "$UVS/interlaced.ogv" $((page + 1))) + 1)) "$UVS/interlaced.ogv" >>bad.ogv
        expect_damage bad.ogv "lost pages: page $((page + 1)) at byte [0-9]+" "$UVS/interlaced.ogv" "$(((page - 1) / 2))d"
    done
}

test_corrupt_page_of_a_large_frame() {
    local offset start
    start=$(page_at "$UVS/yv12-many-pages.ogv" 5)
    for offset in 0 26 5000; do
        cat "$UVS/yv12-many-pages.ogv" >bad.ogv
        poke bad.ogv $((start + offset)) 5555
        expect_damage bad.ogv "at byte $start; skipped 65307 bytes" "$UVS/yv12-many-pages.ogv" 2d
    done
}

# A file's inner pages are read by a shortcut, and a pipe's are not. Each field here has five pages.
test_damage_inside_a_field_of_many_pages() {
    local start next offset
    make_uvs in.ogv 640x576 25 0.16 -vf setfield=tff
    start=$(page_at in.ogv 24) next=$(page_at in.ogv 25)
    for offset in 18 22 200 65000; do
        cat in.ogv >bad.ogv
        poke bad.ogv $((start + offset)) 5555
        expect_damage bad.ogv "at byte $start; skipped 65307 bytes" in.ogv 3d
    done
    { head -c "$start" in.ogv && tail -c +$((next + 1)) in.ogv; } >bad.ogv
    expect_damage bad.ogv "lost pages: page 25 at byte $start" in.ogv 3d
    head -c $((start + 40000)) in.ogv >bad.ogv
    expect_damage bad.ogv "cut short.* at byte $start" in.ogv 3,4d
}

test_long_run_of_zeros() {
    make_movie in.ogv 320x240 1 1
    cat in.ogv >bad.ogv
    dd if=/dev/zero of=bad.ogv bs=100000 seek=10 count=3 conv=notrunc status=none
    expect_damage bad.ogv 'skipped 3[0-9]{5} bytes' in.ogv 9,11d
}

test_cut_file() {
    local size end
    end=$(page_at "$UVS/yv12.ogv" 5)
    for size in "$end" $((end + 3)) $((end + 1000)); do
        head -c "$size" "$UVS/yv12.ogv" >bad.ogv
        expect_damage bad.ogv "cut short.* at byte $end" "$UVS/yv12.ogv" 3d
    done
    head -c 1000 "$UVS/yv12.ogv" >bad.ogv
    expect_error 'cut short' ff -i bad.ogv -f null -
}

test_bytes_after_the_end_are_ignored() {
    cat "$UVS/yv12.ogv" - <<<'TAG' >tagged.ogv
    expect_silence ff -xerror -i tagged.ogv -f null -
}

test_lost_header_packets() {
    cat "$UVS/custom-alpha.ogv" >bad.ogv
    poke bad.ogv 110 55
    expect_damage bad.ogv 'lacks 1 header packet' "$UVS/custom-alpha.ogv" ''
    cat "$UVS/custom-alpha.ogv" >bad.ogv
    poke bad.ogv 180 55
    expect_error 'lacks 1 header packet' ff -i bad.ogv -f null -
}

test_layout_packet_of_a_fields_size_on_its_page() {
    make_uvs in.ogv 10x4 25 0.08 -fflags +bitexact
    local headers field
    headers=$(page_at in.ogv 1) field=$(page_at in.ogv 2)
    {
        head -c "$headers" in.ogv
        # One page for the comment, the layout and the first field, of 8, 60 and 60 bytes.
        bytes 4f6767530000 0100000000000000 "$(peek in.ogv 14 4)" 02000000 00000000 03083c3c
        bytes 0000000000000000 "$(peek in.ogv $((field - 60)) 60)"
        tail -c +$((field + 29)) in.ogv
    } >shared.ogv
    set_header shared.ogv 1 0 00
    expect_equal "$(frames -xerror -i shared.ogv)" "$(frames -i in.ogv)"
}

# expect_refusal REGEX SAMPLE PAGE OFFSET HEX
expect_refusal() {
    cat "$UVS/$2.ogv" >bad.ogv
    set_header bad.ogv "${@:3}"
    expect_error "$1" capped ff -threads 1 -xerror -i bad.ogv -f null -
}

test_bad_headers() {
    expect_refusal 'version 1.0 in the UVS main header' yv12 0 8 0001
    expect_refusal 'version 2.0 in the UVS layout packet' yv12 2 4 0002
    expect_refusal 'size 0x48 is invalid' yv12 0 12 0000
    expect_refusal 'neither a field rate nor a timebase' yv12 0 20 00000000
    expect_refusal 'ID 0x00000000 needs a layout packet' late-uyvy 0 44 00000000
    expect_refusal 'Y/R channel at bytes 4294967295 to' yv12 2 20 ffffffff
    expect_refusal 'layout packet has 60 bytes, not 104 or 112' yv12 0 36 00000001
    expect_refusal 'stores 64x48 samples, but a field displays 65x48' yv12 0 12 0041
}

test_rgb24_rows_follow_the_packet_size() {
    cat "$UVS/rgb24-rows-of-2.ogv" >in.ogv
    set_header in.ogv 2 0 00000063 # the layout packet becomes an unknown one
    ff -i in.ogv -c copy copy.ogv
    expect_equal "$(frames -xerror -i copy.ogv)" "$(frames -i "$UVS/rgb24-rows-of-2.ogv")"
}

test_picture_size_limits() {
    expect_refusal 'size 65535x65535 is invalid' late-uyvy 0 12 ffffffff
    expect_refusal 'size 16256x16256 is invalid' late-uyvy 0 12 3f803f80
    expect_refusal 'too short: it has 1200 bytes' late-uyvy 0 12 3f7f3f7f 0001000100190001 00000000 00000000
    ff -max_pixels 3072 -i "$UVS/yv12.ogv" -f null -
    expect_error 'exceeds specified max pixel count' ff -max_pixels 3071 -i "$UVS/yv12.ogv" -f null -
}

test_frame_of_two_thousand_pages() {
    local source=(-f lavfi -i 'testsrc=s=2048x1024:d=0.04,format=gray,scale=16384x8192:flags=neighbor')
    ff "${source[@]}" -c:v uvs -f ogv - -f md5 expected | ff -xerror -i - -f md5 actual
    expect_same_file actual expected
}

run_tests "$@"
