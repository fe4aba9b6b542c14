#!/usr/bin/env bash
# QTIF, and PICT with compressed QuickTime pictures.
. "$(dirname "$0")/lib.sh"
. "$(dirname "$0")/strict-lib.sh"
. "$(dirname "$0")/wrappers-lib.sh"

CODECS=(rpza:rgb555le mjpeg:yuvj420p png:rgba png:pal8 mpeg4:yuv420p ffv1:yuv444p prores:yuv422p10le hap:rgba
    rawvideo:rgb24 rawvideo:pal8)

# make_frame CODEC:FORMAT WIDTH:HEIGHT:X:Y: that part of a test picture in frame.mov, "description" and "frame".
make_frame() {
    local codec=${1%:*}
    need_config LAVFI_INDEV TESTSRC2_FILTER CROP_FILTER "${codec^^}_ENCODER"
    ff -f lavfi -i testsrc2=s=64x48 -vf "format=rgb24,crop=$2" -frames:v 1 -c:v "$codec" -pix_fmt "${1#*:}" frame.mov
    take_frame frame.mov
}

raw() { ff "$@" -f rawvideo -; }

test_any_codec() {
    local codec file
    for codec in "${CODECS[@]}"; do
        make_frame "$codec" 64:48:0:0
        { atom idsc description && atom idat frame; } >qtif
        { atom idat frame && atom free description && atom idsc description; } >data-first
        { pict_start 64 48 && pict_band 0 0 64 48 && pict_text_note && pict_end; } >pict
        for file in qtif data-first pict; do
            expect_equal "$(picture_sums -xerror -i "$file")" "$(picture_sums -i frame.mov)"
        done
    done
}

test_bands_in_any_codec() {
    local codec band format
    for codec in "${CODECS[@]}"; do
        format=${codec#*:}
        format=${format/pal8/rgb24}
        pict_start 62 40 >bands.pict
        for band in 0:16 16:16 32:8; do
            make_frame "$codec" "62:${band#*:}:0:${band%:*}"
            mv frame.mov "band${band%:*}.mov"
            { pict_band 0 "${band%:*}" 62 "${band#*:}" && pict_bitmap_note; } >>bands.pict
        done
        pict_end >>bands.pict
        ff -i band0.mov -i band16.mov -i band32.mov -lavfi vstack=3 -pix_fmt "$format" -f rawvideo expected
        ff -xerror -i bands.pict -pix_fmt "$format" -f rawvideo got
        expect_same_file got expected
    done
}

test_bands_are_placed_cropped_and_not_scaled() {
    local scale
    bytes 000a 0000 0000 0030 0040 >mask
    for scale in 65536 15729; do
        {
            pict_start 64 48
            make_frame rawvideo:rgb24 64:24:0:24 && pict_band 10 34 64 21 "$scale" mask
            make_frame rawvideo:rgb24 32:24:32:0 && pict_band 42 10 32 24 "$scale"
            make_frame rawvideo:rgb24 32:24:0:0 && pict_band 10 10 32 24 "$scale"
            pict_end
        } >tiles.pict
        make_frame rawvideo:rgb24 64:45:0:0
        expect_equal "$(picture_sums -xerror -i tiles.pict)" "$(picture_sums -i frame.mov)"
    done
}

test_a_matte_is_passed_over() {
    local start
    cp "$SAMPLES/still/matte.pict" matte.pict
    # The picture's own description is the last, and its frame follows.
    start=$(atom_offset matte.pict rpza)
    sized_part matte.pict "$start" >description
    part matte.pict $((start + $(size_of description))) $((16#$(peek description 44 4))) >frame
    { atom idsc description && atom idat frame; } >qtif
    expect_equal "$(picture_sums -xerror -i matte.pict)" "$(picture_sums -xerror -i qtif)"
    expect_strict_clients_agree matte.pict
}

test_pipes_loops_copies_and_strict_clients() {
    local file
    for file in "$SAMPLES"/still/{image.qtif,one-band.pict,three-bands.pict}; do
        cp "$file" still
        expect_equal "$(picture_sums -i - < <(cat still))" "$(picture_sums -i still)"
        expect_equal "$(picture_sums -loop 1 -framerate 4 -t 1 -i still | uniq -c | tr -d ' ')" "4$(picture_sums -i still)"
        expect_equal "$(picture_sums -stream_loop 2 -i still | wc -l)" 3
        ff -i still -c copy copy.mov
        expect_equal "$(raw -i copy.mov -pix_fmt rgb555le | md5sum)" "$(raw -i still -pix_fmt rgb555le | md5sum)"
        expect_strict_clients_agree still
    done
}

# No earlier frame can complete a picture that skips blocks, so a seek must not look for one.
test_far_seek_in_looped_picture() {
    local file seek=(timeout -s KILL 60 "$FFMPEG" -nostdin -v error -loop 1 -ss 80000000)
    make_frame rpza:rgb555le 64:48:0:0
    printf '\xe1\0\0\x0c\xbf\x7c\0\x9f\x9f\x9f\x9f\x9f' >frame
    { atom idsc description && atom idat frame; } >qtif
    { pict_start 64 48 && pict_band 0 0 64 48 && pict_end; } >pict
    for file in qtif pict; do
        raw -i "$file" >expected
        "${seek[@]}" -i "$file" -frames:v 1 -f rawvideo - | cmp - expected
        "${seek[@]}" -i - -frames:v 1 -f rawvideo - < <(cat "$file") | cmp - expected
    done
}

test_pict_without_file_header_or_after_long_comments() {
    local file files=(resource commented.pict)
    need_config IMAGE2_DEMUXER
    make_frame rpza:rgb555le 64:48:0:0
    { pict_start 64 48 && be16 0xa1 498 5001 && zeros 5002 && pict_band 0 0 64 48 && pict_end; } >commented.pict
    { pict_start 64 48 && pict_band 0 0 64 48 && pict_end; } | tail -c +513 >resource
    cp commented.pict commented
    ! is_enabled IMAGE_QDRAW_PIPE_DEMUXER || files+=(commented)
    for file in "${files[@]}"; do
        expect_equal "$(picture_sums -xerror -i "$file")" "$(picture_sums -i frame.mov)"
    done
}

test_numbered_pict_files() {
    need_config IMAGE2_DEMUXER
    cp "$SAMPLES/still/three-bands.pict" 1.pict
    cp 1.pict 2.pict
    expect_equal "$(picture_sums -i %d.pict)" "$(picture_sums -i 1.pict && picture_sums -i 2.pict)"
}

test_other_pict_files_go_to_the_qdraw_decoder() {
    need_config IMAGE2_DEMUXER QDRAW_DECODER
    # One row of eight pixels, all of the palette's only colour.
    {
        pict_start 8 1
        be16 0x98 0x8008 0 0 1 8 0 0 0 0 72 0 72 0 0 8 1 8 0 0 0 0 0 0
        be16 0 0 0 0 0 0x1100 0x2200 0x3300
        be16 0 0 1 8 0 0 1 8 0 2 0xf900
        pict_end
    } >plain.pict
    expect_equal "$(probe -show_entries stream=codec_name plain.pict)" qdraw
    ff -i plain.pict -pix_fmt rgb24 -f rawvideo got
    expect_equal "$(peek got 21 3)" 112233
    expect_error 'no compressed QuickTime picture' ff -f pict -i plain.pict -f null -
}

test_cut_files() {
    head -c 50 "$SAMPLES/still/image.qtif" >cut.qtif
    expect_error 'description is cut short' ff -i cut.qtif -f null -
    head -c 96 "$SAMPLES/still/image.qtif" >cut.qtif
    expect_error 'without the image.s data' ff -i cut.qtif -f null -
    head -c 500 "$SAMPLES/still/image.qtif" >cut.qtif
    expect_error 'has 398 of the image.s 787 bytes' ff -xerror -i cut.qtif -f null -
    head -c 600 "$SAMPLES/still/one-band.pict" >cut.pict
    expect_error 'ends before its image description' ff -i cut.pict -f null -

    head -c 3300 "$SAMPLES/still/three-bands.pict" >cut.pict
    expect_error 'cut short' ff -xerror -i cut.pict -f null -
    expect_equal "$(picture_sums -i cut.pict -vf crop=48:32:0:0)" \
        "$(picture_sums -i "$SAMPLES/still/three-bands.pict" -vf crop=48:32:0:0)"
}

test_forged_files() {
    cp "$SAMPLES/still/image.qtif" forged.qtif
    poke forged.qtif 94 7fffffff
    expect_error 'cut short' capped ff -xerror -i forged.qtif -f null -
    expect_error 'cut short' capped ff -xerror -i - -f null - < <(cat forged.qtif)
    poke forged.qtif 40 3e803e80
    expect_error 'cannot fill a picture of 16000x16000' capped ff -i forged.qtif -f null -
    poke forged.qtif 40 ffffffff
    expect_error 'size 65535x65535 is invalid' capped ff -i forged.qtif -f null -

    make_frame rpza:rgb555le 16:16:0:0
    { pict_start 16 16 && pict_band 0 0 16 16 && pict_band 15000 15000 16 16 && pict_end; } >forged.pict
    expect_error 'too large a picture' capped ff -i forged.pict -f null -
    expect_error 'max_pixels' ff -max_pixels 1000 -i "$SAMPLES/still/three-bands.pict" -f null -
    expect_error 'not on whitelist' ff -codec_whitelist rawvideo -i "$SAMPLES/still/three-bands.pict" -f null -
}

run_tests "$@"
