#!/usr/bin/env bash
# What the Hap encoder makes of ordinary video, and what it says about it.
. "$(dirname "$0")/lib.sh"

ACCURATE=accurate_rnd+full_chroma_int+bicubic

# source_picture: saturated detail, as rgb.nut.
source_picture() { ff -f lavfi -i mandelbrot=s=192x128,format=rgb24 -frames:v 1 -c:v rawvideo rgb.nut; }

# yuv PIXEL_FORMAT SCALE_OPTIONS [TAGS]: rgb.nut as in.mkv.
yuv() { ff -i rgb.nut -vf "scale=flags=$ACCURATE:$2,format=$1${3:+,setparams=$3}" -c:v ffv1 in.mkv; }

# quality OPTION...: the PSNR of in.mkv as Hap R against rgb.nut.
quality() {
    ff -i in.mkv "$@" -c:v hap -format hap_r -preset fast out.mov
    psnr out.mov rgb.nut format=rgb24
}

# expect_color 'RR GG BB AA' OPTION...: every pixel, in Hap R, which keeps flat colours.
expect_color() {
    ff "${@:2}" -frames:v 1 -c:v hap -format hap_r out.mov
    expect_equal "$(ff -i out.mov -f rawvideo - | od -An -v -tx1 -w4 | sort -u)" " $1"
}

# variant_of OPTION...
variant_of() {
    ff -f lavfi -i color=s=8x8,format=rgba -frames:v 1 -c:v hap -v warning "$@" out.mov 2>log
    probe -show_entries stream=profile out.mov
}

# count_warnings REGEX SOURCE OPTION...: over three frames.
count_warnings() {
    ff -v warning -f lavfi -i "$2" -frames:v 3 -c:v hap -preset fast "${@:3}" -f null - 2>log
    grep -c -- "$1" log || true
}

test_as_good_as_the_accurate_scaler() {
    local pix_fmt options
    source_picture
    while read -r pix_fmt options; do
        yuv "$pix_fmt" "$options"
        expect_at_least "$(quality)" $(($(quality -sws_flags $ACCURATE -pix_fmt rgba) - 10)) "$pix_fmt, $options"
    done <<'END'
yuv420p out_color_matrix=bt709
yuv420p out_color_matrix=bt601:out_range=pc
yuv422p10le out_color_matrix=bt2020
yuv444p12le out_color_matrix=bt709
yuv411p out_color_matrix=bt601
END
}

test_chroma_position_is_honoured() {
    source_picture
    yuv yuv420p out_chroma_loc=topleft
    expect_at_least "$(quality)" $(($(quality -vf setparams=chroma_location=center) + 50)) 'top left against centre'
}

# frame_sums OPTION...: of in.mkv as Hap, one a line.
frame_sums() { ff -i in.mkv "$@" -c:v hap -preset fast -f framemd5 - | awk '/^0/ { print $NF }'; }

test_chroma_tag_is_followed_whatever_the_picture() {
    source_picture
    yuv yuv420p out_chroma_loc=center chroma_location=left
    expect_equal "$(frame_sums -check_chroma 1)" "$(frame_sums -check_chroma 0)"
    [[ $(frame_sums) != "$(frame_sums -vf setparams=chroma_location=center)" ]]
}

# If the chroma's position turns with the picture, no turn costs anything.
test_turned_pictures_keep_their_quality() {
    local position upright turn
    source_picture
    mv rgb.nut upright.nut
    for position in left topleft; do
        cp upright.nut rgb.nut
        yuv yuv420p out_chroma_loc=$position
        upright=$(quality)
        for turn in hflip vflip transpose={0,1,2,3} hflip,transpose=1,fps=25,vflip; do
            ff -i upright.nut -vf "$turn" -c:v rawvideo rgb.nut
            expect_at_least "$(quality -vf "$turn")" $((upright - 3)) "$turn with chroma at $position"
        done
        for turn in 90 180 270; do
            ff -display_rotation $turn -i upright.nut -c:v rawvideo rgb.nut
            ff -display_rotation $turn -i in.mkv -c:v hap -format hap_r -preset fast out.mov
            expect_at_least "$(psnr out.mov rgb.nut format=rgb24)" $((upright - 3)) "$turn degrees, $position"
        done
    done
}

test_scaler_converts_where_the_chroma_position_is_unknown() {
    local filters
    source_picture
    yuv yuv420p out_chroma_loc=left
    for filters in rotate=PI "hflip=enable='gte(n,0)'" crop=191:128:0:0:exact=1,hflip pad=200:136:4:4:red \
        scale=96:64,format=yuv420p 'split[a][b];[b]hflip[c];[a][c]concat'; do
        expect_equal "$(frame_sums -vf "$filters")" "$(frame_sums -vf "$filters" -pix_fmt rgba)"
    done
    expect_equal "$(frame_sums -filter_complex 'hflip[a]' -filter_complex '[a]null')" "$(frame_sums -vf hflip -pix_fmt rgba)"
    for filters in null fps=25,setsar=1 crop=96:64 yadif scale=iw:ih scale=iw:ih,setsar=1; do
        [[ $(frame_sums -vf "$filters") != "$(frame_sums -vf "$filters" -pix_fmt rgba)" ]] || fail "$filters is not finer"
    done
}

# sum_of_layout PIXEL_FORMAT TAGS: of the samples of in.mkv, laid out and tagged that way, as Hap.
sum_of_layout() {
    ff -i in.mkv -pix_fmt "$1" -f rawvideo layout.raw
    ff -f rawvideo -pixel_format "$1" -video_size 192x128 -i layout.raw -vf "setparams=$2" \
        -c:v hap -preset fast -f md5 -
}

test_other_layouts_of_yuv_give_the_same_bytes() {
    local planar others other tags
    source_picture
    while read -r planar others; do
        yuv "$planar" out_range=tv
        for other in $others; do
            for tags in range=pc colorspace=bt709:chroma_location=left; do
                expect_equal "$(sum_of_layout "$other" $tags)" "$(sum_of_layout "$planar" $tags)"
            done
        done
    done <<'END'
yuv420p nv12 nv21
yuv422p uyvy422 yuyv422
yuv422p10le yuv422p10be
END
}

# Each picture of a sequence must come out as it does alone, whatever came before it.
test_later_frames_keep_their_colour_alpha_and_depth() {
    local pix_fmt n=0 format options
    source_picture
    for pix_fmt in gray rgb24 rgb48be rgba gray16be rgba64be monob; do
        ff -i rgb.nut -vf "scale=95:63,format=gbrap16,geq=r='r(X,Y)':g='g(X,Y)':b='b(X,Y)':a=X*600,scale" \
            -pix_fmt $pix_fmt -update 1 $((++n)).png
    done
    for format in hap_alpha hap_hdr; do
        for n in 1 2 3 4 5 6 7; do ff -i $n.png -c:v hap -preset fast -format $format -f rawvideo -; done >expected
        ff -i %d.png -c:v hap -preset fast -format $format -f rawvideo actual
        expect_same_file actual expected
    done
    for n in 1 2 3 4 5 6 7; do ff -i $n.png -c:v hap -preset fast -format hap_alpha -f rawvideo -; done >expected
    for options in '-reinit_filter 0 -i %d.png' '-filter_complex movie=%d.png'; do
        # shellcheck disable=SC2086 # options and their values
        ff $options -c:v hap -preset fast -format hap_alpha -f rawvideo actual
        expect_same_file actual expected
    done
}

test_first_frames_tags_do_not_last() {
    local part
    source_picture
    ff -i rgb.nut -pix_fmt yuvj420p -c:v mjpeg -f rawvideo full.jpg -pix_fmt yuv420p -c:v mjpeg -strict unofficial \
        -f rawvideo limited.jpg
    for part in full limited; do ff -i $part.jpg -c:v hap -preset fast -f rawvideo -; done >expected
    ff -f jpeg_pipe -i <(cat full.jpg limited.jpg) -c:v hap -preset fast -f rawvideo actual
    expect_same_file actual expected
}

test_generated_sources_keep_colour_and_alpha() {
    expect_color '00 80 80 ff' -filter_complex color=c=teal -s 96x64
    expect_color '00 80 80 7f' -filter_complex color=c=teal@0.5
    ff -filter_complex color=c=teal@0.5 -frames:v 1 -c:v hap -format hap_alpha_only out.mov
    expect_equal "$(ff -i out.mov -f rawvideo - | od -An -v -tx1 -w1 | sort -u)" ' 7f'
}

test_gray_stays_a_matte_when_scaled() {
    ff -f lavfi -i color=0x555555:s=32x16,format=rgb24,format=gray -frames:v 1 -update 1 gray.png
    ff -i gray.png -vf scale=16:8,setsar=1 -c:v hap -format hap_alpha_only out.mov
    expect_equal "$(ff -i out.mov -f rawvideo - | od -An -v -tx1 -w1 | sort -u)" ' 55'
}

# matte_of PIXEL_FORMAT...: a value for each picture of a sequence of 0x55 with an alpha of 0x7f, stored in those formats.
matte_of() {
    local pix_fmt n=0
    rm -f ./?.png
    for pix_fmt; do
        ff -f lavfi -i color=0x555555@0.5:s=8x8,format=rgba -frames:v 1 -pix_fmt "$pix_fmt" -update 1 $((++n)).png
    done
    ff -i %d.png -c:v hap -format hap_alpha_only out.mov
    ff -i out.mov -vf crop=1:1 -f rawvideo - | od -An -v -tx1 | xargs
}

test_matte_keeps_to_alpha_or_to_brightness() {
    expect_equal "$(matte_of gray rgb24 gray)" '55 55 55'
    expect_equal "$(matte_of rgba gray rgb24 ya8)" '7f ff ff 7f'
    expect_equal "$(matte_of gray rgba gray)" '55 7f ff'
}

# A fifth of white is 0x3266 as a half float.
test_gray_stays_gray_in_hap_hdr() {
    local pix_fmt options
    for pix_fmt in gray ya8 gray16be ya16be; do
        ff -f lavfi -i color=0x333333:s=8x8,format=rgb24 -frames:v 1 -pix_fmt $pix_fmt -update 1 in.png
        for options in -an '-pix_fmt rgba'; do
            # shellcheck disable=SC2086 # an option and its value
            ff -i in.png $options -c:v hap -format hap_hdr out.mov
            expect_equal "$(ff -i out.mov -f rawvideo - | od -An -v -tx2 -w8 | sed 's/326./gray/g' | sort -u)" \
                ' gray gray gray 3c00'
        done
    done
}

test_pixel_format_option_loses_nothing() {
    local pix_fmt
    for pix_fmt in yuv420p gray rgb24; do
        expect_color '00 80 80 7f' -f lavfi -i color=c=teal@0.5,format=rgba -pix_fmt $pix_fmt
    done
    expect_equal "$(count_warnings 'Ignoring the pixel format yuv420p' color=s=8x8 -pix_fmt yuv420p)" 1
}

test_yuv_needs_no_conversion_filter() {
    source_picture
    yuv yuv420p out_color_matrix=bt709
    expect_equal "$(frame_sums -noauto_conversion_filters)" "$(frame_sums)"
    expect_equal "$(frame_sums -pix_fmt +)" "$(frame_sums)"
    expect_equal "$(frame_sums -noauto_conversion_filters -vf scale)" "$(frame_sums)"
}

test_unsupported_matrices_warn_once() {
    local matrix
    source_picture
    for matrix in bt2020c ycgco ictcp; do
        yuv yuv420p out_range=tv colorspace=$matrix
        expect_message "matrix $matrix is not supported" frame_sums -v warning >sums
        expect_equal "$(<sums)" "$(frame_sums -vf setparams=colorspace=bt470bg)"
        expect_equal "$(count_warnings 'is not supported' color=s=8x8 -vf setparams=colorspace=$matrix)" 1
    done
}

test_rgb_with_a_matrix_tag_is_right_or_warns() {
    local source=color=0x285a0a:s=16x16,format=rgb24,format=gbrp,format=gbrp16,setparams=colorspace=bt709
    ff -f lavfi -i $source -frames:v 1 -c:v ffv1 in.mkv
    expect_color '28 5a 0a ff' -i in.mkv -vf setparams=colorspace=gbr
    [[ $(count_warnings colorspace=gbr $source) == 1 ]] || expect_color '28 5a 0a ff' -i in.mkv
}

test_ways_to_name_the_matrix() {
    local tagged tag filter
    source_picture
    yuv yuv420p out_color_matrix=bt709
    tagged=$(quality)
    for tag in unknown bt470bg; do
        yuv yuv420p out_color_matrix=bt709 colorspace=$tag
        expect_at_least $((tagged - 100)) "$(quality)" "read as BT.601 when tagged $tag"
        for filter in setparams=colorspace=bt709 scale=in_color_matrix=bt709 scale=in_color_matrix=bt709,fps=25; do
            expect_at_least "$(quality -vf $filter)" $((tagged - 15)) "$filter when tagged $tag"
        done
    done
}

test_output_colour_options_convert_nothing() {
    source_picture
    yuv yuv420p out_color_matrix=bt601 colorspace=unknown
    expect_equal "$(quality -colorspace bt709 -color_range pc)" "$(quality)"
}

test_scaling_keeps_the_chroma() {
    source_picture
    ff -i rgb.nut -vf "scale=384:256:flags=$ACCURATE,format=yuv420p" -c:v ffv1 in.mkv
    expect_at_least "$(quality -s 192x128)" $(($(quality -vf scale=192:128:flags=$ACCURATE,format=rgba) - 10)) -s
    expect_equal "$(quality -vf scale=192:128,fps=25)" "$(quality -s 192x128)"
}

test_rgba_on_request_is_the_scalers() {
    source_picture
    yuv yuv420p out_color_matrix=bt709
    ff -i in.mkv -pix_fmt rgba -c:v rawvideo rgba.nut
    ff -i rgba.nut -c:v hap -f rawvideo expected
    ff -i in.mkv -pix_fmt rgba -c:v hap -f rawvideo option -vf format=rgba -c:v hap -f rawvideo filter
    expect_same_file option expected
    expect_same_file filter expected
}

test_white_black_and_gray() {
    local pix_fmt size
    for pix_fmt in yuv420p yuvj420p yuva420p yuv422p10le yuva444p10le nv12 uyvy422 gray; do
        for size in 32x16 20x12; do
            expect_color 'ff ff ff ff' -f lavfi -i "color=white:s=32x16,format=yuv420p,format=$pix_fmt" -s $size
            expect_color '00 00 00 ff' -f lavfi -i "color=black:s=32x16,format=yuv420p,format=$pix_fmt" -s $size
        done
        expect_color 'ff ff ff ff' -f lavfi -i "color=white:s=32x16,format=yuv420p,format=$pix_fmt"
    done
    head -c $((32 * 16 * 8)) /dev/zero | LC_ALL=C tr '\0' '\377' >white.raw
    for pix_fmt in rgb48be rgba64le gbrp16le gray16be; do
        expect_color 'ff ff ff ff' -f rawvideo -pixel_format $pix_fmt -video_size 32x16 -i white.raw
        expect_color 'ff ff ff ff' -f rawvideo -pixel_format $pix_fmt -video_size 32x16 -i white.raw -s 20x12
    done
    expect_color '55 55 55 ff' -f lavfi -i nullsrc=s=32x16,format=yuv422p10le,geq=lum=356:cb=512:cr=512
}

test_stream_is_tagged_as_rgb() {
    source_picture
    yuv yuv420p out_color_matrix=bt709:out_chroma_loc=left
    ff -i in.mkv -c:v hap direct.mkv
    expect_equal "$(probe -show_entries stream=color_range,color_space,chroma_location direct.mkv)" pc,gbr,unspecified
}

test_untagged_hd_warns_once() {
    local advice='setparams=colorspace=bt709' hd=color=s=1280x720,format=yuv420p,setparams=colorspace=unknown
    expect_equal "$(count_warnings "$advice" $hd)" 1
    expect_equal "$(count_warnings . $hd -vf "$advice")" 0
    expect_equal "$(count_warnings . $hd -vf scale=in_color_matrix=bt709)" 0
    expect_equal "$(count_warnings . "${hd/1280x720/720x576}")" 0
    expect_equal "$(count_warnings . color=s=1280x720,format=rgb24)" 0
    expect_equal "$(count_warnings "$advice" $hd -s 640x360)" 1
    expect_equal "$(count_warnings "$advice" $hd -pix_fmt rgba)" 1
    expect_equal "$(count_warnings "$advice" $hd -s 64x36 -format hap_hdr)" 1
    expect_equal "$(count_warnings "$advice" $hd -vf "format=rgb24,$advice")" 1
    expect_equal "$(count_warnings . "${hd/1280x720/720x576}" -vf scale=1280:720,setsar=1)" 0
    expect_equal "$(count_warnings . "${hd/1280x720/720x576}" -vf pad=1280:720,format=yuv444p)" 0
}

test_hdr_transfer_warns_once() {
    local video=color=s=16x16,format=yuv420p10le,setparams=color_trc
    expect_equal "$(count_warnings 'HDR (PQ)' $video=smpte2084)" 1
    expect_equal "$(count_warnings 'HDR (HLG)' $video=arib-std-b67 -format hap_r)" 1
    expect_equal "$(count_warnings . $video=smpte2084 -format hap_hdr)" 0
    expect_equal "$(count_warnings . $video=bt709)" 0
}

test_lost_alpha_warns_once() {
    local pix_fmt late="nullsrc=s=300x8,format=gbrap,geq=r=X:a='255-gt(N,0)*eq(X,299)*eq(Y,7)'"
    for pix_fmt in rgba yuva444p; do
        expect_equal "$(count_warnings 'use -format hap_alpha' "$late,format=$pix_fmt")" 1
        expect_equal "$(count_warnings 'use -format hap_q_alpha' "$late,format=$pix_fmt" -format hap_q)" 1
        expect_equal "$(count_warnings . "$late,format=$pix_fmt" -format hap_alpha)" 0
    done
    for pix_fmt in rgba yuva420p yuva444p10le; do
        expect_equal "$(count_warnings . "color=red:s=300x8,format=$pix_fmt")" 0
    done
    expect_equal "$(count_warnings hap_alpha_only nullsrc=s=8x8,format=gbrapf32,geq=r=2:a=0.5 -format hap_hdr)" 1
    expect_equal "$(count_warnings . nullsrc=s=8x8,format=gbrapf32,geq=r=2:a=1 -format hap_hdr)" 0
}

test_profile_and_tag_choose_the_variant() {
    local option value variant
    while read -r option value variant; do
        expect_equal "$(variant_of "$option" "$value")" "$variant"
        [[ ! -s log ]] || fail "$(<log)"
    done <<'END'
-profile:v hap_q Hap Q
-profile:v 0 Hap
-profile:v 3 Hap Q Alpha
-profile:v Hap7 Hap R
-profile:v hap_hdr Hap HDR
-tag:v Hap5 Hap Alpha
-tag:v HapA Hap Alpha-Only
-tag:v HapH Hap HDR
END
    expect_equal "$(variant_of -profile:v 'Hap Alpha-Only')" 'Hap Alpha-Only'
}

test_overruled_or_unknown_profile_only_warns() {
    expect_equal "$(variant_of -profile:v hap_q -format hap)" Hap
    expect_logged "Ignoring the profile 'hap_q': writing hap,"
    expect_equal "$(variant_of -tag:v Hap1 -format hap_r)" 'Hap R'
    expect_logged "Ignoring the tag 'Hap1'"
    expect_equal "$(variant_of -profile:v high -tag:v HapY)" 'Hap Q'
    expect_logged "profile 'high', which is no Hap variant"
    expect_equal "$(variant_of -profile:v 100 -tag:v avc1)" Hap
    expect_logged "tag 'avc1', which is no Hap variant"
}

test_bit_rate_and_quantiser_only_warn() {
    expect_equal "$(count_warnings '-shrink.*-rate_limit' color=s=8x8 -b:v 200k -q:v 2)" 1
    expect_equal "$(count_warnings '-shrink.*-rate_limit' color=s=8x8 -b:v 200k)" 1
    expect_equal "$(count_warnings '-shrink.*-rate_limit' color=s=8x8 -q:v 0)" 1
    source_picture
    ff -i rgb.nut -c:v hap -f rawvideo plain -c:v hap -b:v 1M -q:v 31 -f rawvideo with-options
    expect_same_file plain with-options
}

test_mp4_suggests_mov() {
    expect_error 'write a \.mov' ff -f lavfi -i color=s=8x8 -frames:v 1 -c:v hap out.mp4
}

run_tests "$@"
