#!/usr/bin/env bash
# Each warning about a Hap encoder's input comes once, and what it tells the user to type mends the picture.
. "$(dirname "$0")/lib.sh"

PICTURE='nullsrc=s=96x64:d=0.12,format=gbrp,geq=r=60+X:g=160-Y:b=40+X+Y'
BT709=scale=out_color_matrix=bt709,format=yuv420p

# make_source FILTERS [OPTION...]: three frames of the picture as rgb.nut, and after the filters as in.mkv.
make_source() {
    ff -f lavfi -i "$PICTURE" -pix_fmt rgb24 -c:v rawvideo rgb.nut
    ff -i rgb.nut -vf "$1" -c:v ffv1 "${@:2}" in.mkv
}

# encode OPTION...: the options come before the encoder's, so an input among them may have its own.
encode() { ff -v warning "$@" -c:v hap out.mov; }

# expect_one_warning REGEX OPTION...
expect_one_warning() {
    expect_message "$1" encode "${@:2}"
    expect_equal "$(wc -l <log)" 1
}

# named OPTION: the value that the warning gives for it.
named() { grep -o -- "$1 [^ ]*" log | sed 's/^[^ ]* //; s/[.;]$//; q'; }

quality() { psnr out.mov rgb.nut format=rgb24; }

# expect_mended OPTION...: the warning is gone, and a wrong picture is now right.
expect_mended() {
    local before
    before=$(quality)
    expect_silence encode "$@"
    expect_at_least "$(quality)" 3700 'the remedy'
    expect_at_least "$(quality)" $((before + 400)) 'the remedy against no remedy'
}

test_plain_clips_get_none() {
    local options
    make_source $BT709
    for options in '' '-s 48x32' '-vf scale=-4:100,setsar=1000/1001' '-format hap_q -shrink 40' '-format hap_r'; do
        # shellcheck disable=SC2086 # options and their values
        expect_silence encode -i in.mkv $options
    done
}

test_untagged_hd_scaled_down() {
    make_source "scale=1440:960,$BT709,setparams=colorspace=unknown"
    expect_one_warning 'names no colour matrix' -i in.mkv -s 96x64
    expect_mended -i in.mkv -vf "$(named -vf)" -s 96x64
}

test_untagged_sd_scaled_up() {
    make_source format=yuv420p,setparams=colorspace=unknown
    expect_silence encode -i in.mkv -s 1440x960
}

test_hlg_and_pq() {
    local transfer linear=format=gbrpf32le,zscale=tin=bt709:pin=bt709:t=linear:p=bt2020
    need_config ZSCALE_FILTER TONEMAP_FILTER
    for transfer in arib-std-b67 smpte2084; do
        make_source "$linear,zscale=t=$transfer:npl=203:m=bt2020nc:r=tv,format=yuv420p10"
        expect_one_warning 'is HDR' -i in.mkv
        grep -F "\`$(named -vf)\`" "$ROOT/doc/show.md"
        expect_mended -i in.mkv -vf "$(named -vf)"
    done
}

test_unsupported_matrix() {
    need_config ZSCALE_FILTER
    make_source format=gbrp,zscale=m=ycgco:r=tv,format=yuv444p -colorspace ycgco
    expect_one_warning 'ycgco is not supported' -i in.mkv
    expect_mended -i in.mkv -vf "$(named -vf)"
}

test_linear_exr() {
    local filter curve
    make_source null
    ff -i rgb.nut -vf "format=gbrp,format=gbrpf32le,geq=r='pow((r(X,Y)+0.055)/1.055,2.4)':\
g='pow((g(X,Y)+0.055)/1.055,2.4)':b='pow((b(X,Y)+0.055)/1.055,2.4)'" %d.exr
    expect_silence encode -i %d.exr -format hap_hdr
    expect_one_warning 'linear light.*-apply_trc' -i %d.exr
    filter=$(named -vf) curve=$(named 'add -apply_trc' || true)
    if [[ $(ff -h decoder=exr) == *apply_trc* ]]; then
        expect_mended -apply_trc "${curve#* }" -i %d.exr
        encode -i %d.exr 2>/dev/null
    fi
    ! is_enabled ZSCALE_FILTER || expect_mended -i %d.exr -vf "$filter"
}

# The second field of each frame is from a later moment, when the picture is brighter.
test_interlaced() {
    local step="+20*mod(Y,2)+40*N"
    need_config BWDIF_FILTER
    make_source "format=gbrp,geq=r='r(X,Y)$step':g='g(X,Y)$step':b='b(X,Y)$step',setfield=tff,$BT709"
    expect_one_warning interlaced -i in.mkv -frames:v 1
    ff -f lavfi -i "$PICTURE" -frames:v 1 -pix_fmt rgb24 -c:v rawvideo rgb.nut
    expect_mended -i in.mkv -vf "$(named -vf)" -frames:v 1
}

test_pixels_that_are_not_square() {
    make_source "scale=72:64,$BT709,setsar=4/3"
    expect_one_warning 'not square \(4:3\)' -i in.mkv
    expect_silence encode -i in.mkv -vf "$(named -vf)"
    expect_equal "$(probe -show_entries stream=width,height,sample_aspect_ratio out.mov)" 96,64,1:1
    expect_at_least "$(quality)" 3700 'the remedy'
}

test_no_alpha_to_keep() {
    local format input pictures size
    make_source $BT709
    for format in hap_alpha hap_q_alpha; do
        for input in 'in.mkv' 'rgb.nut' 'in.mkv -vf scale=48:32,pad=96:64'; do
            # shellcheck disable=SC2086 # a file and its options
            expect_one_warning 'no alpha to keep' -i $input -format $format
        done
        expect_one_warning "use -format ${format%_alpha}\\." -i in.mkv -format $format
        pictures=$(quality) size=$(size_of out.mov)
        expect_silence encode -i in.mkv -format "$(named -format)"
        expect_at_least "$(quality)" $((pictures - 5)) 'the smaller variant'
        expect_at_least $((size - 1)) "$(size_of out.mov)" 'the size with alpha'
    done
}

test_alpha_from_a_filter_or_a_later_frame_is_alpha() {
    make_source $BT709
    expect_silence encode -i in.mkv -vf format=rgba,pad=104:64:4:0:black@0 -format hap_alpha
    ff -i rgb.nut -frames:v 1 -update 1 1.png -frames:v 1 -pix_fmt rgba -update 1 2.png
    expect_silence encode -i %d.png -format hap_alpha
}

test_matte_from_a_source_without_alpha() {
    make_source format=gray,format=rgb24
    expect_one_warning 'white all over' -i in.mkv -format hap_alpha_only
    expect_silence encode -i in.mkv -format hap_alpha_only -pix_fmt "$(named -pix_fmt)"
    expect_equal "$(picture_sums -i out.mov)" "$(picture_sums -i in.mkv -pix_fmt gray)"
}

run_tests "$@"
