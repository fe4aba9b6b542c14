#!/usr/bin/env bash
# The source archive, a clone and the patch series each give the whole fork.
. "$(dirname "$0")/lib.sh"

# build_in FOLDER OPTION...: the quickest build that has our formats.
build_in() {
    "$1/configure" --profile=minimal --base="$BASE" --ffmpeg-src="$ROOT/build/$BASE/stock" \
        --optflags=-O1 --disable-{shared,doc,ffplay,avdevice} "${@:2}"
    plain_make -C "$1" -s
    expect_all_formats "$PWD/$1/ffmpeg"
}

# compiled_by_make FOLDER: the objects that make now builds.
compiled_by_make() {
    plain_make -C "$1" | awk '$1 == "CC" || $1 == "X86ASM" { print $2 }' | xargs echo compiled:
}

expect_minimal_rebuilds() {
    expect_equal "$(compiled_by_make "$1")" compiled:
    touch "$1/libavcodec/hap/parse.c"
    expect_equal "$(compiled_by_make "$1")" 'compiled: libavcodec/hap/parse.o'
    sed -i 's/"Heptafon"/"Edited in a patch"/' "$1"/patches/common/*-codec-ids.patch
    expect_equal "$(compiled_by_make "$1")" 'compiled: libavcodec/codec_desc.o'
    "$1/ffmpeg" -v quiet -codecs | grep 'Edited in a patch'
}

# macOS has BSD's tar.
test_archive_builds_with_bsdtar_in_a_path_with_a_space() {
    need_command bsdtar
    tar -tf "$(DIST_DIR=gnu "$ROOT/tools/make-dist")" | sort >expected
    stand_in tar 'exec bsdtar "$@"'
    mkdir 'two words'
    tar -xf "$(DIST_DIR=bsd "$ROOT/tools/make-dist")" -C 'two words' --strip-components=1
    tar -tf "$(DIST_DIR=again 'two words/tools/make-dist')" | sort >actual
    expect_same_file actual expected
    build_in 'two words'
    plain_make -C 'two words' -s fate-hap-hapm
    expect_minimal_rebuilds 'two words'
}

# As on Windows: git writes CRLF where it may, and ln -s copies, so it refuses what does not exist.
test_clone_builds_without_links_nasm_or_libsnappy() {
    [[ -e $ROOT/.git ]] || skip "this is not a git checkout"
    git clone -q -c core.autocrlf=true "file://$ROOT" clone
    # shellcheck disable=SC2016 # the stand-in expands them
    stand_in ln 'while [ $# -gt 2 ]; do shift; done
        case $1 in /*) from=$1 ;; *) from=$(dirname "$2")/$1 ;; esac
        [ -e "$from" ] && rm -rf "$2" && cp -R "$from" "$2"'
    stand_in nasm 'exit 127'
    stand_in yasm 'exit 127'
    build_in clone --disable-libsnappy
    expect_equal "links: $(find clone -type l)" 'links: '
    expect_minimal_rebuilds clone
    expect_compressed_hap clone/ffmpeg
    expect_scaled_white clone/ffmpeg
}

# expect_scaled_white FFMPEG: white YUV stays white on its way through the scaler into Hap.
expect_scaled_white() {
    { printf '\353%.0s' {1..512} && printf '\200%.0s' {1..256}; } >white.yuv
    "$1" -nostdin -v error -f rawvideo -s 32x16 -pix_fmt yuv420p -i white.yuv -s 20x12 -c:v hap white.mov
    expect_equal "$(ff -i white.mov -pix_fmt rgba -f rawvideo - | od -An -v -tx1 -w1 | sort -u)" ' ff'
}

# expect_compressed_hap FFMPEG: its Hap is smaller than the bare textures, and shows the same.
expect_compressed_hap() {
    local encode=("$1" -nostdin -v error -f rawvideo -s 64x64 -pix_fmt rgba -i flat -c:v hap)
    head -c $((64 * 64 * 4)) /dev/zero >flat
    "${encode[@]}" packed.mov
    "${encode[@]}" -compressor none bare.mov
    (($(size_of packed.mov) < $(size_of bare.mov) - 1000)) || fail "Hap is not compressed without libsnappy"
    expect_equal "$(picture_sums -i packed.mov)" "$(picture_sums -i bare.mov)"
}

test_patch_series_gives_the_assembled_tree() {
    local series folder
    series=$(DIST_DIR=$PWD "$ROOT/tools/make-patch-series")
    cp -R "$ROOT/build/$BASE/stock" release
    rm release/.git
    export GIT_{AUTHOR,COMMITTER}_NAME=test GIT_{AUTHOR,COMMITTER}_EMAIL=test@localhost
    git -C release init -q
    git -C release add -Af
    git -C release -c gc.auto=0 commit -qm release
    git -C release -c gc.auto=0 am -q "$series"/*.patch
    for folder in configure fftools libav{codec,filter,format,util} \
        tests/{api,checkasm,fate,filtergraphs,fuzz,ref,samples,Makefile}; do
        diff -r "release/$folder" "$ROOT/build/$BASE/tree/$folder"
    done
    diff -r -x '*.md' -x '*.svg' release/doc "$ROOT/build/$BASE/tree/doc"
}

run_tests "$@"
