#!/usr/bin/env bash
# Random valid Hap and RPZA streams decode as in stock FFmpeg, bit for bit.
# SEEDS sets how many movies of each kind are tried.
. "$(dirname "$0")/lib.sh"

# compare_with_stock TAG
compare_with_stock() {
    local seed inputs=() maps=() flags
    need_stock
    make_in "$BUILD" -s tests/fuzz/random_movie
    for ((seed = 0; seed < ${SEEDS:-16}; seed++)); do
        "$BUILD_DIR/tests/fuzz/random_movie" "$1" "$seed" "$seed.mov"
        inputs+=(-threads "$((1 + seed % 3))" -i "$seed.mov")
        maps+=(-map "$seed")
    done

    stock_ff -xerror "${inputs[@]}" "${maps[@]}" -f framemd5 - | grep -v '^#' | sort >expected
    expect_equal "$(cut -d, -f1 expected | uniq | wc -l)" "$seed"
    for flags in +0 -avx-avx2 0; do
        ff -xerror -cpuflags "$flags" "${inputs[@]}" "${maps[@]}" -f framemd5 - | grep -v '^#' | sort >actual
        diff expected actual
    done
}

test_rpza() { compare_with_stock rpza; }
test_hap() { compare_with_stock Hap1; }
test_hap_alpha() { compare_with_stock Hap5; }
test_hap_q() { compare_with_stock HapY; }
test_hap_q_alpha() { compare_with_stock HapM; }
test_hap_alpha_only() { compare_with_stock HapA; }

run_tests "$@"
