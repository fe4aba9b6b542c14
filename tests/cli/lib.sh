# shellcheck shell=bash
# shellcheck disable=SC2034 # the paths are read by the scripts that source this file
# For the command-line tests. A script defines test_* functions and ends with: run_tests "$@"
# Each function runs in an empty folder of its own, and fails at its first failing command.
# Arguments name the tests to run; BUILD names the build to test.

. "$(dirname "${BASH_SOURCE[0]}")/../../tools/lib.sh"

BUILD=${BUILD:-default}
BUILD_DIR=$ROOT/build/$BUILD
FFMPEG=$BUILD_DIR/ffmpeg
FFPROBE=$BUILD_DIR/ffprobe
STOCK_BUILD=stock-$(build_setting "$BUILD" base)
STOCK_FFMPEG=${STOCK_FFMPEG:-$ROOT/build/$STOCK_BUILD/ffmpeg}
SAMPLES=$ROOT/tests/samples
SKIPPED=77

fail() { die "$@"; }
skip() { say "$*"; exit "$SKIPPED"; }

is_crash() { (($1 == 134 || $1 == 135 || $1 == 136 || $1 == 139)); }

# Passes on the last command's status. The mark fails the test even where a substitution hides that status.
mark_crash() {
    local status=$?
    ! is_crash $status || : >"$CRASH_MARK"
    return $status
}

# ffmpeg and ffprobe without the chatter. A later -v overrides the level.
ff() { "$FFMPEG" -nostdin -y -v error "$@" || mark_crash; }
probe() { "$FFPROBE" -v error -of csv=p=0 "$@" || mark_crash; }
stock_ff() { "$STOCK_FFMPEG" -nostdin -y -v error "$@"; }

need_stock() { [[ -x $STOCK_FFMPEG ]] || skip "stock FFmpeg is not built"; }
need_command() { have "$1" || skip "$1 is not installed"; }

# is_enabled CONFIG_NAME, such as LIBSNAPPY or FLAC_ENCODER
is_enabled() { build_has "$BUILD" "$1"; }

is_sanitized() { grep -q -- '-fsanitize=' "$BUILD_DIR/ffbuild/config.mak"; }

need_config() {
    local name
    for name; do is_enabled "$name" || skip "this build has no $name"; done
}

# expect_equal ACTUAL EXPECTED. Empty values fail, as two failed commands would give them.
expect_equal() {
    [[ $1 && $1 == "$2" ]] || fail "got '$1', expected '$2'"
}

expect_same_file() {
    [[ -s $1 ]] || fail "$1 is empty"
    cmp "$1" "$2"
}

# run_logged COMMAND...: its messages go to the file "log", its status to $status. A crash fails the test.
run_logged() {
    status=0
    "$@" 2>log || status=$?
    if is_crash "$status" || grep -Eq 'Sanitizer|runtime error:' log; then
        fail "crashed: $*"$'\n'"$(<log)"
    fi
}

expect_logged() { grep -Eq -- "$1" log || fail "no message matches '$1' in:"$'\n'"$(<log)"; }

# expect_error REGEX COMMAND...: the command fails, with such a message.
expect_error() {
    run_logged "${@:2}"
    ((status)) || fail "succeeded: ${*:2}"
    expect_logged "$1"
}

# expect_message REGEX COMMAND...: the command succeeds, with such a message.
expect_message() {
    run_logged "${@:2}"
    ((status == 0)) || fail "failed: ${*:2}"$'\n'"$(<log)"
    expect_logged "$1"
}

# expect_silence COMMAND...: the command succeeds without a message.
expect_silence() {
    run_logged "$@"
    [[ $status == 0 && ! -s log ]] || fail "status $status from: $*"$'\n'"$(<log)"
}

# capped COMMAND...: run within 512 MB. Sanitizers need the address space, so there the cap is on each allocation.
capped() (
    if is_sanitized; then
        export ASAN_OPTIONS=${ASAN_OPTIONS:+$ASAN_OPTIONS:}max_allocation_size_mb=512
    else
        ulimit -v 524288
    fi
    "$@"
)

size_of() { echo $(($(wc -c <"$1"))); }

# bytes HEX...: write those bytes, as in: bytes e1 00 0004
bytes() { printf '%b' "$(printf '%s' "$@" | sed 's/../\\x&/g')"; }

# little_endian BYTES VALUE...
little_endian() {
    local value byte
    for value in "${@:2}"; do
        for ((byte = 0; byte < $1; byte++)); do printf %02x $((value >> 8 * byte & 255)); done
    done
}

# poke FILE OFFSET HEX...: overwrite bytes in place.
poke() { bytes "${@:3}" | dd of="$1" bs=1 seek="$2" conv=notrunc status=none; }

# peek FILE OFFSET COUNT: print bytes in hexadecimal.
peek() { od -An -v -tx1 -j "$2" -N "$3" "$1" | tr -d ' \n'; }

# picture_sums FFMPEG_OPTION...: an MD5 for each picture.
picture_sums() { ff "$@" -fps_mode passthrough -f framemd5 - | sed -n 's/^0,.* //p'; }

# psnr A B FILTERS: in hundredths of a decibel.
psnr() {
    ff -v info -i "$1" -i "$2" -lavfi "[0]$3[a];[1]$3[b];[a][b]psnr" -f null - 2>&1 |
        sed -n 's/.*PSNR.* average:\([0-9]*\)\.\(..\).*/\1\2/p'
}

expect_at_least() { [[ $1 && $2 && $1 -ge $2 ]] || fail "$3: got '$1', expected at least '$2'"; }

# spread_over_4_gib MOVIE COPY: the copy has a hole of 4 GiB before its third frame.
spread_over_4_gib() {
    local split
    ff -i "$1" -c copy -movflags frag_every_frame+empty_moov+default_base_moof+skip_trailer fragments.mov
    split=$(($(LC_ALL=C grep -abo moof fragments.mov | sed -n '3s/:.*//p') - 4))
    { head -c "$split" fragments.mov && bytes 00000001 66726565 0000000100000000; } >"$2"
    tail -c "+$((split + 1))" fragments.mov | dd of="$2" bs=1 seek=$((split + (1 << 32))) status=none
    (($(probe -show_entries packet=pos "$2" | tail -n 1) > 1 << 32))
}

run_tests() {
    local suite name work result failures=0
    suite=$(basename "$0" .sh)
    # shellcheck disable=SC2046 # function names hold no spaces
    (($#)) || set -- $(compgen -A function test_)
    for name; do
        work=$(mktemp -d)
        CRASH_MARK=$work/crashed
        mkdir "$work/run"
        set +e
        (
            set -euo pipefail
            shopt -s inherit_errexit
            cd "$work/run"
            "$name"
        ) >"$work/output" 2>&1 </dev/null
        result=$?
        [[ ! -e $CRASH_MARK ]] || { result=1 && echo "ffmpeg or ffprobe crashed" >>"$work/output"; }
        case $result in
        0) echo "PASS $suite ${name#test_}" ;;
        "$SKIPPED") echo "SKIP $suite ${name#test_}: $(tail -n 1 "$work/output")" ;;
        *)
            echo "FAIL $suite ${name#test_}"
            tail -n 30 "$work/output" | sed 's/^/    /'
            failures=$((failures + 1))
            ;;
        esac
        rm -rf "$work"
    done
    ((failures == 0))
}
