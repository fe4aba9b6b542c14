#!/usr/bin/env bash
# make install and make deb, and programs that link the result.
. "$(dirname "$0")/lib.sh"
. "$(dirname "$0")/../cli/product-lib.sh"

PREFIX=$(sed -n 's/^prefix=//p' "$BUILD_DIR/ffbuild/config.mak")

# install_to FOLDER [BUILD]
install_to() {
    need_config SHARED STATIC
    make_in "${2:-$BUILD}" -s install DESTDIR="$PWD/$1" >/dev/null
}

# compile_example NAME FOLDER [--static]: build an example against the installation there.
compile_example() {
    local flags
    flags=$(PKG_CONFIG_LIBDIR=$2$PREFIX/lib/pkgconfig PKG_CONFIG_SYSROOT_DIR=$2 \
        pkg-config "${@:3}" --cflags --libs libavformat libavcodec libavutil)
    [[ $1 != hap_texture ]] || flags+=" $(pkg-config --cflags --libs sdl2)"
    # shellcheck disable=SC2086 # a list of flags
    cc -Wall -Werror "$ROOT/doc/examples/$1.c" $flags -Wl,-rpath-link,"$2$PREFIX/lib" -o "$1"
}

# expect_example_decodes LIBRARY_FOLDER
expect_example_decodes() {
    local sample output
    for sample in "${ONE_OF_EACH[@]}"; do
        [[ $sample == *.hep ]] && output=(-f s16le) || output=(-an -fps_mode passthrough -f rawvideo)
        expect_equal "$(LD_LIBRARY_PATH=$1 ./decode_md5 "$SAMPLES/$sample")" \
            "${sample%/*} $(ff -i "$SAMPLES/$sample" "${output[@]}" md5:)"
    done
}

test_install_and_uninstall() {
    local root="two words$PREFIX" file
    install_to 'two words'
    for file in bin/ff{mpeg,probe} lib/libavcodec.{a,so} lib/pkgconfig/libavformat.pc \
        include/libavcodec/{avcodec,hap_texture}.h share/man/man1/ffmpeg.1 share/ffmpeg/quintet/hap.md; do
        [[ -s $root/$file ]] || fail "$file is not installed"
    done
    [[ ! $(find "$root" -type l -lname '*/*') ]] || fail "a link leads out of its folder"
    "$root/bin/ffmpeg" -version | grep "^ffmpeg version .*-quintet-$QUINTET_VERSION "
    expect_all_formats "$PWD/$root/bin/ffmpeg"
    make_in "$BUILD" -s uninstall DESTDIR="$PWD/two words"
    expect_equal "left: $(find 'two words' ! -type d)" 'left: '
}

test_every_option_is_in_the_man_pages() {
    local component option
    install_to ours
    sed 's/\\f[BIR]//g; s/\\-/-/g' "ours$PREFIX/share/man/man1/ffmpeg-all.1" >manual
    for component in {de,en}coder={hap,h2o,h2o_dpcm,heptafon,rpza,uvs} {de,}muxer={h2o,heptafon} \
        bsf=hap_{check,crop,repack}; do
        for option in $("$FFMPEG" -v quiet -h "$component" | sed -n 's/^  -\([a-z_0-9]*\) .*/\1/p'); do
            awk -v name="${component#*=}" -v kind="${component%=*}" \
                '/^\.S[SH] / { inside = $0 ~ "\"" name "( " kind ")?\"" } inside' manual |
                grep "^\.IP \"$option\b" >>found || echo "$component has no entry for $option" >>missing
        done
    done
    [[ ! -e missing ]] || fail "$(<missing)"
    [[ -s found ]]
}

test_example_builds_with_pkg_config() {
    install_to ours
    compile_example decode_md5 ours
    expect_example_decodes "ours$PREFIX/lib"
    rm "ours$PREFIX"/lib/*.so*
    compile_example decode_md5 ours --static
    expect_example_decodes /nowhere
}

# shown_pixels FILE: a line for each pixel of the ideal picture, clipped and over the player's grey.
shown_pixels() {
    local size
    if [[ $1 == *HapH* ]]; then
        size=$(probe -show_entries stream=width,height "$1")
        ff -planar_float 1 -i "$1" -f rawvideo - | od -An -v -w4 -tf4 | awk -v n=$((${size/,/*})) '
            { plane[(NR - 1) % (3 * n)] = 255 * ($1 ~ /^-/ ? 0 : $1 > 1 ? 1 : $1) }
            NR % (3 * n) == 0 { for (i = 0; i < n; i++) print plane[2 * n + i], plane[i], plane[n + i] }'
    else
        ff -ideal 1 -i "$1" -pix_fmt rgba -f rawvideo - | od -An -v -w4 -tu1 |
            awk '{ for (c = 1; c <= 3; c++) printf "%f ", 127.5 + ($c - 127.5) * $4 / 255; print "" }'
    fi
}

# Mesa rounds S3TC's palettes in its own way, and the Hap Q shader adds three such errors up.
test_player_example_shows_every_variant_and_loops() {
    local sample frames size
    need_config SDL2
    install_to ours
    compile_example hap_texture ours
    export SDL_VIDEODRIVER=offscreen LIBGL_ALWAYS_SOFTWARE=1
    cp "$SAMPLES"/hap/Hap{1,5,5-draft,A,7}.mov .
    # The random blocks of the other samples magnify the smallest error, so those variants get a picture.
    for sample in Hap{Y,M,H,H-signed}; do
        ff -f lavfi -i 'testsrc2=s=62x46:d=0.2:alpha=128,format=rgba,crop=61:45' -c:v hap -tag:v "${sample%-*}" \
            -signed $((${#sample} > 4)) -chunks 3 "$sample.mov"
    done
    for sample in Hap{1,5,5-draft,A,7,Y,M,H,H-signed}; do
        frames=$(probe -show_entries stream=nb_frames "$sample.mov")
        LD_LIBRARY_PATH=ours$PREFIX/lib ./hap_texture "$sample.mov" $((2 * frames)) >shown
        size=$(($(size_of shown) / 2))
        cmp -n "$size" -i "0:$size" shown shown
        paste <(od -An -v -w3 -tu1 -N "$size" shown) <(shown_pixels "$sample.mov") |
            awk 'NF != 6 { wrong++ } { for (c = 1; c <= 3; c++) wrong += ($c - $(c + 3)) ^ 2 > 4.5 ^ 2 }
                END { exit wrong || !NR }' || fail "$sample is shown wrongly"
    done
}

public_symbols() { nm -D --defined-only "$1" | awk '$3 !~ /^avpriv_/ { print $3 }' | sort; }

test_a_program_built_for_stock_runs_on_ours() {
    local library
    need_stock
    install_to stock "$STOCK_BUILD"
    install_to ours
    compile_example decode_md5 stock
    expect_error 'Cannot decode' env LD_LIBRARY_PATH="stock$PREFIX/lib" ./decode_md5 "$SAMPLES/h2o/silent.h2o"
    expect_example_decodes "ours$PREFIX/lib"
    for library in "stock$PREFIX"/lib/*.so.*.*; do
        public_symbols "$library" >expected
        public_symbols "ours${library#stock}" >actual
        expect_equal "missing: $(comm -23 expected actual)" 'missing: '
        comm -13 expected actual >>added
    done
    expect_equal "$(sed 's/@.*//' added | xargs)" "$(echo av_hap_{frame_{alloc,free,parse},unpack})"
}

test_debian_package() {
    local deb program
    need_command dpkg-deb
    need_config SHARED LIBSNAPPY
    deb=$(BUILD=$BUILD DIST_DIR=$PWD "$ROOT/tools/make-deb")
    dpkg-deb -f "$deb" Depends | grep 'libc6.*libsnappy'
    dpkg-deb -x "$deb" 'two words'
    expect_equal "$(cd 'two words' && find . ! -type d ! -path ".$PREFIX/*" ! -path '*quintet*')none" none
    program="$PWD/two words$(readlink 'two words/usr/bin/ffmpeg-quintet')"
    expect_all_formats "$program"
    if ! is_reduced "$BUILD" && [[ ! $(missing_libraries "$BUILD") ]]; then
        dpkg-deb -f "$deb" Depends | grep 'libharfbuzz.*libzimg'
        FFMPEG=$program expect_short_version ff
        FFMPEG=$program expect_show_filters ff
    fi
}

run_tests "$@"
