#!/usr/bin/env bash
# The source archive, a clone and the patch series each give the whole fork.
. "$(dirname "$0")/lib.sh"

# build_in FOLDER: the quickest build that has our formats.
build_in() {
    "$1/configure" --profile=minimal --base="$BASE" --ffmpeg-src="$ROOT/build/$BASE/stock" \
        --optflags=-O1 --disable-{shared,doc,ffplay,avdevice}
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
    sed -i 's/"Heptafon"/"Edited in a patch"/' "$1/patches/$BASE"/*-codec-ids.patch
    expect_equal "$(compiled_by_make "$1")" 'compiled: libavcodec/codec_desc.o'
    "$1/ffmpeg" -v quiet -codecs | grep 'Edited in a patch'
}

test_archive_builds_in_a_path_with_a_space() {
    mkdir 'two words'
    tar -xf "$(DIST_DIR=$PWD "$ROOT/tools/make-dist")" -C 'two words' --strip-components=1
    build_in 'two words'
    plain_make -C 'two words' -s fate-hap-hapm
    expect_minimal_rebuilds 'two words'
}

test_clone_builds() {
    [[ -e $ROOT/.git ]] || skip "this is not a git checkout"
    git clone -q "file://$ROOT" clone
    build_in clone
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
    for folder in configure libavcodec libavformat tests/{api,checkasm,fate,ref,samples,Makefile}; do
        diff -r "release/$folder" "$ROOT/build/$BASE/tree/$folder"
    done
    diff -r -x '*.md' release/doc "$ROOT/build/$BASE/tree/doc"
}

run_tests "$@"
