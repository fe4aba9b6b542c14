#!/usr/bin/env bash
# On 64-bit Windows, GCC does not align the stack for AVX2's vectors (its bug 54412), so our C must not count on that.
# Debian's MinGW is patched and cannot show the fault: this system's GCC stands in, and is told that it is Cygwin's.
. "$(dirname "$0")/lib.sh"

compile() { cc -I"$BUILD_DIR" -I"$BUILD_DIR/src" -std=c17 -w "$@"; }

aligned_moves_in() { objdump -d "$1" | awk '/vmov(dqa|ap[sd]) .*ymm/ { n++ } END { print n + 0 }'; }

need_gcc_for_x86() { [[ $(cc -v 2>&1) =~ Target:\ x86_64.*gcc\ version ]] || skip "cc is not GCC for x86-64"; }

test_a_kernel_has_no_aligned_move() {
    local source=$BUILD_DIR/src/libavcodec/x86/texture/enc/s3tc_avx2.c
    need_gcc_for_x86
    compile -O1 -S -D__CYGWIN__ "$source" -o kernel.s
    grep -Eq 'vmov(dqa|aps).*ymm.*\(%r[sb]p\)' kernel.s
    cc -c kernel.s
    expect_equal "$(aligned_moves_in kernel.o)" 0
}

test_every_avx2_source_takes_the_remedy() {
    local file
    need_gcc_for_x86
    for file in $(tree_files | grep '^libav.*avx2.*\.c$'); do
        compile -E -D__CYGWIN__ "$BUILD_DIR/src/$file" -o expanded
        grep -q unaligned_moves expanded || fail "$file does not include unaligned_moves.h"
    done
    [[ -s expanded ]]
}

run_tests "$@"
