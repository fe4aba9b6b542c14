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

# compile_example FOLDER [--static]: build the installed example against the installation there.
compile_example() {
    local flags
    flags=$(PKG_CONFIG_LIBDIR=$1$PREFIX/lib/pkgconfig PKG_CONFIG_SYSROOT_DIR=$1 \
        pkg-config "${@:2}" --cflags --libs libavformat libavcodec libavutil)
    # shellcheck disable=SC2086 # a list of flags
    cc -Wall -Werror "$ROOT/doc/examples/decode_md5.c" $flags -Wl,-rpath-link,"$1$PREFIX/lib" -o decode_md5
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
        include/libavcodec/avcodec.h share/man/man1/ffmpeg.1 share/ffmpeg/quintet/hap.md; do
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
    for component in {de,en}coder={hap,h2o,h2o_dpcm,heptafon,uvs} {de,}muxer={h2o,heptafon} bsf=hap_repack; do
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
    compile_example ours
    expect_example_decodes "ours$PREFIX/lib"
    rm "ours$PREFIX"/lib/*.so*
    compile_example ours --static
    expect_example_decodes /nowhere
}

public_symbols() { nm -D --defined-only "$1" | awk '$3 !~ /^avpriv_/ { print $3 }' | sort; }

test_a_program_built_for_stock_runs_on_ours() {
    local library
    need_stock
    install_to stock "$STOCK_BUILD"
    install_to ours
    compile_example stock
    expect_error 'Cannot decode' env LD_LIBRARY_PATH="stock$PREFIX/lib" ./decode_md5 "$SAMPLES/h2o/silent.h2o"
    expect_example_decodes "ours$PREFIX/lib"
    for library in "stock$PREFIX"/lib/*.so.*.*; do
        public_symbols "$library" >expected
        public_symbols "ours${library#stock}" >actual
        expect_same_file actual expected
    done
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
