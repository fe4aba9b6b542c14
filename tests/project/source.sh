#!/usr/bin/env bash
# How FFmpeg's source is found. Nothing here reaches the network: apt is a mock, ffmpeg.org a folder.
. "$(dirname "$0")/lib.sh"

# Makes a project that pins the tarball pinned.tar.xz. apt offers the files in debian/.
set_up() {
    mkdir -p project/patches/7.1 bin debian site ffmpeg-7.1.5
    cp -R "$ROOT/tools" "$ROOT"/{configure,VERSION} project/
    echo 7.1.5 >ffmpeg-7.1.5/RELEASE
    tar -cJf pinned.tar.xz ffmpeg-7.1.5
    printf '%s\n' version=7.1.5 "sha256=$(sha256_of pinned.tar.xz)" debian_suite=trixie >project/patches/7.1/release
    cat >bin/apt-get <<MOCK
#!/bin/sh
case \$* in
indextargets*) echo file:/mirror/debian/ ;;
*update) cat "\$(dirname "\$2")/sources.list" >"$PWD/sources.list" ;;
*source*) cp "$PWD"/debian/* . ;;
esac
MOCK
    chmod +x bin/apt-get
    export PATH=$PWD/bin:$PATH QUINTET_CACHE=$PWD/cache QUINTET_RELEASES_URL=file://${PWD// /%20}/site
}

get_source() { project/tools/get-source 7.1; }

test_debian_then_the_cache() {
    set_up
    cp pinned.tar.xz debian/ffmpeg_7.1.5.orig.tar.xz
    expect_same_file "$(get_source)" pinned.tar.xz
    grep -q '^deb-src .*file:/mirror/debian/ trixie main$' sources.list
    rm debian/*
    expect_same_file "$(get_source)" pinned.tar.xz
}

test_a_later_release_is_taken_with_a_notice() {
    set_up
    echo later >debian/ffmpeg_7.1.12.orig.tar.xz
    expect_message "moved on from FFmpeg 7.1.5 to 7.1.12" get_source >path
    expect_equal "$(cat "$(<path)")" later
    rm debian/*
    expect_message "Using ffmpeg-7.1.12" get_source
}

test_ffmpeg_org_when_debian_has_another_series() {
    set_up
    echo other >debian/ffmpeg_8.0.1.orig.tar.xz
    cp pinned.tar.xz site/ffmpeg-7.1.5.tar.xz
    expect_same_file "$(get_source)" pinned.tar.xz
}

test_a_wrong_sum_is_refused_from_anywhere() {
    set_up
    echo forged | tee site/ffmpeg-7.1.5.tar.xz >forged.tar.xz
    expect_error 'its SHA-256 is' get_source
    expect_error 'its SHA-256 is' project/configure --ffmpeg-src=forged.tar.xz
    cp forged.tar.xz debian/ffmpeg_7.1.5.orig.tar.xz
    expect_error "Debian's tarball is not FFmpeg 7.1.5" get_source
    [[ ! -e cache/ffmpeg-7.1.5.tar.xz ]]
}

test_a_damaged_cache_is_replaced() {
    set_up
    mkdir cache
    echo damaged >cache/ffmpeg-7.1.5.tar.xz
    cp pinned.tar.xz site/ffmpeg-7.1.5.tar.xz
    expect_message 'Ignoring the damaged' get_source
    expect_same_file cache/ffmpeg-7.1.5.tar.xz pinned.tar.xz
}

test_no_source_names_the_way_out() {
    set_up
    expect_error 'pass --ffmpeg-src=TARBALL' get_source
    expect_equal "$status" 69
}

test_bad_options_are_named() {
    set_up
    expect_error "no profile 'tiny'" project/configure --profile=tiny
    expect_error "no base '5.1'" project/configure --base=5.1
    expect_error 'prefix with a space' project/configure '--prefix=/opt/two words'
    expect_error 'does not hold the source of FFmpeg 7.1' project/configure --ffmpeg-src=bin
}

run_tests "$@"
