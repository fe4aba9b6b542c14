#!/usr/bin/env bash
# Which build make demo, make test and make deb choose, and what they say of one that the user chose.
. "$(dirname "$0")/lib.sh"

# A project whose make only notes what it is asked for, and whose programs do nothing.
set_up() {
    [[ $BASE == 7.1 ]] || skip "the product is built on FFmpeg 7.1"
    copy_project
    mkdir project/tests
    cp "$ROOT/tests/run" project/tests/
    # Every library counts as installed.
    # shellcheck disable=SC2016 # the script expands it
    printf '#!/bin/sh\nprintf "%%s\\n" $2 assembler vectors\n' >project/tools/probe
    printf '#!/bin/sh\n' >project/tools/install-packages
    # shellcheck disable=SC2016 # the stand-in expands them
    stand_in make 'echo "$*" >>"$WORK/made"
        for word; do case $word in BUILD=*) build=${word#*=} ;; install) exit 1 ;; esac; done
        install "$WORK/project/tools/install-packages" "$WORK/project/build/$build/ffmpeg"'
    export WORK=$PWD
    unset BUILD SUITES
}

setting() { sed -n "s/^$2=//p" "project/build/$1/settings"; }

expect_product() {
    local option
    expect_equal "$(setting "$1" profile)" full
    for option in --enable-{gpl,lib{x264,zimg,freetype,harfbuzz,fontconfig}} --disable-debug; do
        setting "$1" option | grep -x -e "$option"
    done
}

expect_no_note() { ! grep -E 'Note:|replaced' log || fail "there is a needless note"; }

configure() { expect_message Configured project/configure "$@"; }
demo() { expect_message Building project/tools/demo; }

# configure_as_before OPTION...: the settings of an earlier release, which do not say who chose them.
configure_as_before() {
    configure "$@"
    sed -Ei '/^chosen_by=/d; /zimg|freetype|harfbuzz|fontconfig/Id' project/build/default/{settings,ffbuild/config.mak}
}

test_the_demo_builds_only_the_programs_of_the_product() {
    set_up
    demo
    expect_product default
    expect_no_note
    expect_equal "$(sed -n '$s/.*BUILD=default //p' made)" 'programs FF_DEP_LIBS='
}

test_the_demo_keeps_what_the_tests_built() {
    set_up
    SUITES=quintet expect_error 'Building build/default' project/tests/run
    expect_product default
    touch project/build/default/object.o
    demo
    expect_product default
    [[ -e project/build/default/object.o ]]
    ! grep Configured log || fail "it was configured again"
}

test_the_former_default_becomes_the_product() {
    set_up
    configure_as_before --profile=quick --enable-gpl
    demo
    expect_logged 'quick profile.*replaced by all of FFmpeg'
    expect_product default
}

test_plain_make_says_that_the_former_default_is_reduced() {
    set_up
    configure_as_before --profile=quick --enable-gpl
    cp "$ROOT/tools/refresh" project/tools/
    printf '#!/bin/sh\nexit 1\n' >project/tools/assemble
    expect_error 'reduced build.*make demo replaces it' project/tools/refresh default
}

test_the_users_own_profile_stays_with_a_note() {
    set_up
    configure --profile=quick --enable-gpl
    demo
    expect_equal "$(setting default profile)" quick
    expect_logged 'is a reduced build'
    expect_logged ': \./configure --enable-gpl$'

    configure_as_before --profile=lean
    demo
    expect_equal "$(setting default profile)" lean
    expect_logged 'is a reduced build'
}

test_an_earlier_full_build_is_told_what_it_lacks() {
    local remedy
    set_up
    configure_as_before
    demo
    expect_logged 'lacks libx264 libzimg libfreetype libharfbuzz libfontconfig'
    read -ra remedy < <(sed -n 's|.*: \./configure ||p' log)
    configure "${remedy[@]}"
    demo
    expect_product default
    expect_no_note
}

# The stand-in for make ends each run at the staging.
test_a_reduced_build_is_packed_only_by_name() {
    set_up
    need_command dpkg-deb
    configure --profile=quick
    expect_error 'made from all of FFmpeg in build/deb' project/tools/make-deb
    expect_product deb
    tail -n 1 made | grep 'BUILD=deb install'
    expect_equal "$(setting default profile)" quick

    BUILD=default expect_error 'is a reduced build' project/tools/make-deb
    tail -n 1 made | grep 'BUILD=default install'
}

run_tests "$@"
