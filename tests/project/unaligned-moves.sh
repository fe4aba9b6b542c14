#!/usr/bin/env bash
# On 64-bit Windows, GCC does not align the stack for wide vectors (its bug 54412), so our C must not count on that.
# Debian's MinGW is patched and cannot show the fault: this system's GCC stands in, and is told that it is Cygwin's.
. "$(dirname "$0")/lib.sh"

compile() { cc -I"$BUILD_DIR" -I"$BUILD_DIR/src" -std=c17 -w "$@"; }

aligned_moves_in() { objdump -d "$1" | awk '/vmov(dqa|dqa32|dqa64|ap[sd]) .*[yz]mm/ { n++ } END { print n + 0 }'; }

need_gcc_for_x86() { [[ $(cc -v 2>&1) =~ Target:\ x86_64.*gcc\ version ]] || skip "cc is not GCC for x86-64"; }

test_a_kernel_has_no_aligned_move() {
    local set
    need_gcc_for_x86
    for set in avx2 avx512icl; do
        compile -O1 -S -D__CYGWIN__ "$BUILD_DIR/src/libavcodec/x86/texture/enc/s3tc_$set.c" -o kernel.s
        grep -Eq 'vmov(dqa|aps).*[yz]mm.*\(%r[sb]p\)' kernel.s
        cc -c kernel.s
        expect_equal "$(aligned_moves_in kernel.o)" 0
    done
}

test_every_avx_source_takes_the_remedy() {
    local file
    need_gcc_for_x86
    for file in $(tree_files | grep '^libav.*avx.*\.c$'); do
        compile -E -D__CYGWIN__ "$BUILD_DIR/src/$file" -o expanded
        grep -q unaligned_moves expanded || fail "$file does not include unaligned_moves.h"
    done
    [[ -s expanded ]]
}

run_tests "$@"
