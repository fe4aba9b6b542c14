#!/usr/bin/env bash
# What configure and install-packages find, also with stand-ins for the tools of macOS and MSYS2.
. "$(dirname "$0")/lib.sh"

# configure OPTION...: its messages go to the file "log".
configure() { expect_message Configured project/configure --base="$BASE" "$@"; }

has_option() { grep -qx -- "option=$1" project/build/default/settings; }
expect_option() { has_option "$1" || fail "FFmpeg's configure does not get $1"; }
expect_no_option() { ! has_option "$1" || fail "FFmpeg's configure gets $1"; }

test_installed_libraries_are_found_and_x264_takes_the_gpl() {
    local library
    need_config LIBX264 LIBZIMG LIBHARFBUZZ LIBFONTCONFIG
    copy_project
    configure
    for library in snappy dav1d vpx opus vorbis mp3lame zimg freetype harfbuzz fontconfig; do
        expect_option "--enable-lib$library"
    done
    expect_no_option --enable-gpl
    expect_no_option --enable-libx264
    expect_logged 'libx264 takes --enable-gpl'

    configure --profile=quick --enable-gpl --disable-libvpx
    expect_option --enable-libx264
    expect_option --enable-encoder=libx264
    expect_no_option --enable-libvpx
    expect_no_option --enable-libzimg
}

test_the_users_flags_and_pkg_config_decide() {
    need_config LIBMP3LAME LIBSNAPPY
    copy_project
    mkdir -p broken/lame
    echo '#error not this one' >broken/lame/lame.h
    configure --pkg-config=false --extra-cflags="-I$PWD/broken"
    expect_option --enable-libsnappy
    expect_logged 'libmp3lame was not found: MP3 cannot be written'
    expect_logged 'libdav1d was not found: AV1 cannot be read'
    expect_no_option --enable-libdav1d
    expect_logged 'libzimg was not found: there will be no zscale'
}

test_a_cross_build_finds_its_own_libraries() {
    need_command aarch64-linux-gnu-gcc
    copy_project
    stand_in nasm 'exit 127'
    local cross=(--profile=minimal --arch=aarch64 --target-os=linux --cross-prefix=aarch64-linux-gnu-)
    configure "${cross[@]}"
    expect_logged 'libsnappy was not found'
    expect_no_option --disable-x86asm

    echo 'int snappy_compress(void);' >snappy-c.h
    echo 'int snappy_compress(void) { return 0; }' | aarch64-linux-gnu-gcc -x c -shared -o libsnappy.so -
    cp libsnappy.so libstdc++.so
    configure "${cross[@]}" --extra-cflags="-I$PWD" --extra-ldflags="-L$PWD"
    expect_option --enable-libsnappy
}

test_a_compiler_without_vector_extensions_loses_the_hap_encoder() {
    copy_project
    configure --profile=minimal --extra-cflags=-D__builtin_convertvector=unknown
    expect_logged 'lacks the vector extensions.*Hap encoder'
    expect_option --disable-encoder=hap
}

test_homebrew_on_arm() {
    copy_project
    # shellcheck disable=SC2016 # the stand-in expands it
    stand_in uname 'case ${1-} in -m) echo arm64 ;; *) echo Darwin ;; esac'
    stand_in brew "echo '$PWD/homebrew'"
    # shellcheck disable=SC2016 # the stand-in expands it
    stand_in pkg-config 'case $2 in x264 | sdl2 | zimg) exit 1 ;; esac'
    mkdir -p homebrew/include/lame
    echo '#error missing' >homebrew/include/lame/lame.h
    expect_error 'brew install sdl2 x264 lame zimg$' project/tools/install-packages build

    : >homebrew/include/lame/lame.h
    stand_in pkg-config true
    expect_silence project/tools/install-packages build

    rm stand-ins/{uname,pkg-config}
    hash -r
    configure --profile=minimal
    expect_option "--extra-ldflags=-L$PWD/homebrew/lib"
}

test_msys2() {
    copy_project
    export MSYSTEM=MSYS
    expect_error 'UCRT64 shell' project/tools/install-packages build
    export MSYSTEM=UCRT64 MINGW_PACKAGE_PREFIX=mingw-w64-ucrt-x86_64
    # shellcheck disable=SC2016 # the stand-in expands it
    stand_in pkg-config '[ "$2" != vpx ]'
    expect_error 'pacman -S --needed mingw-w64-ucrt-x86_64-libvpx$' project/tools/install-packages build
    configure --profile=minimal
    expect_no_option --enable-shared
}

# macOS has bash 3.2 and BSD's tools. These are what they lack that is easily written out of habit.
test_the_build_scripts_keep_to_bash_3_and_bsd_tools() {
    local newer='mapfile|readarray|declare -[Agn]|local -[An]|wait -n|inherit_errexit|;;&|\|&|&>>|\$\{[a-z_]+(,|\^|@)'
    local gnu='sed -i|readlink -f|realpath|-printf|--transform|xargs -d|stat -c|grep -[a-zA-Z]*P|cp -[a-z]*u|\\\|'
    cd "$ROOT"
    if grep -En "$newer|$gnu" configure tools/{lib.sh,profiles.sh,debian-source.sh,assemble,demo,get-source} \
        tools/{install-packages,make-dist,make-patch-series,probe,refresh}; then
        fail "those lines do not work on macOS"
    fi
}

test_compile_commands() {
    local file=libavformat/heptafondec.c
    need_command clang-tidy
    plain_make -C "$ROOT" BUILD="$BUILD" compile_commands.json
    clang-tidy -p "$ROOT" --checks='-*,bugprone-sizeof-expression' --extra-arg=-w "$ROOT/$file"
}

run_tests "$@"
