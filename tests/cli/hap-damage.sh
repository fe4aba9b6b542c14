#!/usr/bin/env bash
# Damaged Hap, its limits, and seeking.
. "$(dirname "$0")/lib.sh"
. "$(dirname "$0")/strict-lib.sh"

# wrap WIDTH HEIGHT FRAME_FILE: write clip.avi, of that size, around one frame.
wrap() {
    local at
    need_config IMAGE2_DEMUXER
    ff -v fatal -f image2 -video_size 4x4 -c:v hap -i "$3" -c copy clip.avi
    at=$(grep -abo strf clip.avi | sed -n '1s/:.*//p')
    poke clip.avi $((at + 12)) "$(little_endian 4 "$1" "$2")"
}

# refuses REGEX HEX...: a 4x4 frame of those bytes fails with that message in ffmpeg, the filters and a strict client.
refuses() {
    bytes "${@:2}" >frame
    wrap 4 4 frame
    expect_error "Byte [0-9]+ of the frame at position [0-9]+: .*$1" ff -xerror -i clip.avi -f null -
    expect_error "$1" ff -xerror -i clip.avi -c copy -bsf:v hap_repack -f null -
    expect_error "$1" ff -xerror -i clip.avi -c copy -bsf:v hap_crop -f null -
    expect_error "$1" ff -xerror -i clip.avi -c copy -bsf:v hap_check -f null -
    expect_error "$1" strict_md5 clip.avi
}

BLOCK=00f8000000000000

test_each_fault_is_named() {
    refuses 'header is cut short' 000000ab 08
    refuses 'section of 9 bytes is cut short at 8' 090000ab $BLOCK
    refuses 'unknown texture type 0xA5' 080000a5 $BLOCK
    refuses 'unknown texture type 0xDB' 080000db $BLOCK
    refuses 'has 7 bytes, but 4x4 takes 8' 070000ab $BLOCK
    refuses 'holds no texture' 0c00000d 08000077 $BLOCK
    refuses 'make no Hap variant' 1800000d 080000ab $BLOCK 080000a1 $BLOCK
    refuses 'impossible Snappy length' 050000bb ffffffff07
    refuses 'Snappy data of chunk 0 is corrupt' 060000bb 08 0c 01020304
    refuses 'Snappy data of chunk 0 is corrupt' 0b0000bb 08 1c $BLOCK 00
    refuses 'Snappy data of chunk 1 is corrupt' 200000cb 12000001 020000020a0b 08000003 08000000 02000000 $BLOCK 0000
    refuses 'no decode instructions' 0c0000cb 08000002 $BLOCK
    refuses 'table of chunk sizes is missing' 110000cb 05000001 010000020a $BLOCK
    refuses 'tables differ in length' 1a0000cb 0e000001 020000020a0a 0400000308000000 $BLOCK
    refuses 'unknown compressor 0x0C' 190000cb 0d000001 010000020c 0400000308000000 $BLOCK
    refuses 'chunk 0 ends at byte 9 of only 8' 190000cb 0d000001 010000020a 0400000309000000 $BLOCK
    refuses 'extended header is cut short' 000000cb08000000 08000000 01000000
    refuses 'unknown options 0x3' 000000cb10000000 10000000 03000000 08000000 00000000
    refuses '9 partitions do not fit' 000000cb10000000 10000000 01000000 08000000 09000000
    refuses 'unpacks to 8 bytes, not 7' 000000cb28000000 20000000 01000000 18000000 01000000 \
        01000000 08000000 07000000 00000000 $BLOCK
}

test_an_unknown_image_is_skipped_with_a_warning() {
    bytes 1800000d 08000077 $BLOCK 080000ab $BLOCK >frame
    wrap 4 4 frame
    expect_message 'image of unknown type 0x77' ff -v warning -xerror -i clip.avi -f rawvideo picture
    expect_equal "$(peek picture 0 4)" ff0000ff
    expect_strict_clients_agree clip.avi
}

test_decoding_resumes_at_the_next_frame() {
    local threads
    cp "$SAMPLES/hap/HapY.mov" clip.mov
    picture_sums -i clip.mov | sed 2d >expected
    poke clip.mov $(($(probe -show_entries packet=pos clip.mov | sed -n 2p) + 3)) 00
    for threads in 1 3; do
        expect_message 'unknown texture type' picture_sums -threads $threads -i clip.mov >actual
        expect_same_file actual expected
    done
    expect_error 'unknown texture type' strict_md5 clip.mov
}

# Nothing marks such damage, so it must cost no frame.
test_damaged_blocks_stop_no_program() {
    ff -i "$SAMPLES/hap/HapY.mov" -c copy -bsf:v hap_repack=compressor=none clip.mov
    picture_sums -i clip.mov >intact
    poke clip.mov $(($(probe -show_entries packet=pos clip.mov | sed -n 2p) + 20)) 0123456789abcdef
    picture_sums -xerror -i clip.mov >damaged
    expect_equal "$(sed 2d damaged)" "$(sed 2d intact)"
    [[ $(sed -n 2p damaged) != "$(sed -n 2p intact)" ]] || fail "the damage missed the picture"
    expect_strict_clients_agree clip.mov
}

test_a_cut_file_gives_its_whole_frames() {
    local fourth
    ff -i "$SAMPLES/hap/HapM.mov" -c copy -movflags faststart whole.mov
    fourth=$(probe -show_entries packet=pos whole.mov | sed -n 4p)
    head -c $((fourth + 20)) whole.mov >cut.mov
    picture_sums -i whole.mov -frames:v 3 >expected
    expect_message 'cut short' picture_sums -i cut.mov >actual
    expect_same_file actual expected
    expect_error 'cut short' strict_md5 cut.mov
    if is_enabled MOVIE_FILTER; then
        run_logged picture_sums -filter_complex movie=cut.mov:dec_threads=1 >actual
        expect_same_file actual expected
    fi
}

test_seeking_gives_the_same_pictures() {
    local start
    start=$(probe -show_entries packet=pts_time "$SAMPLES/hap/HapM.mov" | sed -n 4p)
    picture_sums -i "$SAMPLES/hap/HapM.mov" | sed 1,3d >expected
    picture_sums -ss "$start" -i "$SAMPLES/hap/HapM.mov" >actual
    expect_same_file actual expected
}

test_file_over_4_gib() {
    spread_over_4_gib "$SAMPLES/hap/HapM.mov" large.mov
    picture_sums -i "$SAMPLES/hap/HapM.mov" >expected
    expect_equal "$(picture_sums -xerror -i large.mov)" "$(<expected)"
    expect_equal "$(picture_sums -ss "$(probe -show_entries packet=pts_time large.mov | sed -n 4p)" -i large.mov)" \
        "$(sed 1,3d expected)"
}

# black_frame WIDTH HEIGHT: wrap a stored frame of zeros.
black_frame() {
    { bytes 000000ab "$(little_endian 4 $(($1 * $2 / 2)))" && head -c $(($1 * $2 / 2)) /dev/zero; } >frame
    wrap "$1" "$2" frame
}

test_16384x8192_decodes() {
    black_frame 16384 8192
    ff -xerror -threads 1 -i clip.avi -vf crop=2:1:16382:8191 -f rawvideo corner
    expect_equal "$(peek corner 0 8)" 000000ff000000ff
}

test_large_sizes_are_refused_before_allocating() {
    bytes 080000ab $BLOCK >frame
    wrap 16384 16384 frame
    expect_error 'size 16384x16384 is invalid' capped ff -xerror -threads 1 -i clip.avi -f null -
    wrap 16384 8192 frame
    expect_error 'but 16384x8192 takes' capped ff -xerror -threads 1 -i clip.avi -f null -
    expect_error 'but 16384x8192 takes' strict_md5 clip.avi
    bytes 060000bb 80808020 0000 >frame
    wrap 16384 8192 frame
    expect_error 'impossible Snappy length' capped ff -xerror -threads 1 -i clip.avi -f null -
}

test_max_pixels() {
    black_frame 64 64
    expect_silence ff -xerror -max_pixels 4096 -i clip.avi -f null -
    expect_error 'exceeds specified max pixel count' ff -xerror -max_pixels 4095 -i clip.avi -f null -
}

run_tests "$@"
