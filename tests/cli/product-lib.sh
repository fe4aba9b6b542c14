# shellcheck shell=bash
# What make demo, make deb and make windows all give. Each check takes a command that runs ffmpeg as ff does.

# expect_short_version COMMAND
expect_short_version() {
    "$1" -version >version
    grep "^ffmpeg version .*-quintet-$QUINTET_VERSION " version
    (($(size_of version) < 1500)) || fail "-version prints $(size_of version) characters"
}

# first_pixel COMMAND SOURCE: its red, green and blue.
first_pixel() { "$1" -f lavfi -i "$2" -frames:v 1 -pix_fmt rgb24 -f rawvideo - | od -An -tu1 -N3 | xargs; }

# expect_show_filters COMMAND: the filters that preparing a show takes do their work.
expect_show_filters() {
    local grey='color=0x808080:s=16x16:d=1,format=gbrp' red green blue
    local tags='setparams=range=pc:color_primaries=bt709:color_trc=bt709:colorspace=gbr'

    # In linear light, half the code value is a little under a fifth of white.
    read -r red green blue < <(first_pixel "$1" "$grey,$tags,zscale=t=linear,format=gbrpf32le,tonemap=clip:desat=0")
    ((red >= 47 && red <= 51 && green == red && blue == red)) || fail "zscale and tonemap give $red $green $blue"

    { echo LUT_3D_SIZE 2 && printf '%s\n' {1,0}\ {1,0}\ {1,0}; } >negative.cube
    expect_equal "$(first_pixel "$1" 'color=black:s=16x16,format=gbrp,lut3d=negative.cube')" '255 255 255'
    expect_equal "$(first_pixel "$1" "$grey,bwdif")" '128 128 128'
    expect_equal "$(first_pixel "$1" "$grey,negate[a];${grey}[b];[a][b]xfade=duration=0.2,trim=0.4")" '128 128 128'

    "$1" -f lavfi -i sine=d=0.5,loudnorm=I=-10 -f s16le loud
    expect_at_least "$(od -An -v -w2 -td2 loud | sort -n | tail -n 1 | xargs)" 12000 "the peak after loudnorm"
}

# expect_text COMMAND OPTIONS: drawtext with these options covers a tenth to a half of the picture.
expect_text() {
    local lit
    expect_silence "$1" -f lavfi -i "color=black:s=64x32,format=gray,drawtext=text=Hap:fontsize=30:fontcolor=white$2" \
        -frames:v 1 -f rawvideo text
    lit=$(tr -d '\000-\077' <text | wc -c)
    ((lit > 200 && lit < 1024)) || fail "the text lights $lit pixels"
}
