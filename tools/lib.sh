# shellcheck shell=bash
# Shared by configure and the scripts in tools/.

ROOT=$(cd "$(dirname "${BASH_SOURCE[0]}")/.." && pwd)
# shellcheck disable=SC2034 # read by the scripts that source this file
QUINTET_VERSION=0.1.0
JOBS=${JOBS:-$(getconf _NPROCESSORS_ONLN)}

say() { printf '%s\n' "$*" >&2; }
die() { say "error: $*"; exit 1; }
have() { command -v "$1" >/dev/null 2>&1; }

sha256() {
    if have sha256sum; then sha256sum; else shasum -a 256; fi | cut -d' ' -f1
}

sha256_of() { sha256 <"$1"; }

# release_field BASE KEY: a fact about the FFmpeg release that a base pins.
release_field() {
    sed -n "s/^$2=//p" "$ROOT/patches/$1/release"
}

# build_setting BUILD KEY: what configure recorded, a value a line.
build_setting() {
    sed -n "s/^$2=//p" "$ROOT/build/$1/settings"
}

is_configured() { [[ -f $ROOT/build/$1/settings ]]; }

# patch_series BASE: its patches in order of their numbers, the common ones and its own.
patch_series() {
    local patch
    for patch in "$ROOT"/patches/{common,"$1"}/*.patch; do
        [[ ! -f $patch ]] || printf '%s\t%s\n' "${patch##*/}" "$patch"
    done | LC_ALL=C sort -s -k 1,1 | cut -f 2-
}

# apply_patch DIR PATCH: the lines around a common patch differ a little between releases,
# but the nearest on either side must match.
apply_patch() {
    patch -d "$1" -p1 --force --silent --fuzz=2 --no-backup-if-mismatch <"$2" >&2
}

# patched_files PATCH...
patched_files() {
    sed -n 's|^+++ b/||p' "$@" | sort -u
}

# The files that are linked into FFmpeg's tree, relative to the project's root.
tree_files() {
    (cd "$ROOT" && find doc libav* tests tools/bench \
        -type f ! -name '.*' ! -name '*~' | LC_ALL=C sort)
}

# step TITLE LOG COMMAND...: run a long command quietly, with signs of life.
step() {
    local title=$1 log=$2 start=$SECONDS ticker status=0
    shift 2
    mkdir -p "$(dirname "$log")"
    say "$title ..."
    (
        trap 'kill $! 2>/dev/null; exit' TERM
        while sleep 20 & wait $!; do
            say "    $((SECONDS - start)) s  $(tail -n 1 "$log" | tr '\t' ' ' | cut -c 1-70)"
        done
    ) </dev/null >/dev/null &
    ticker=$!
    "$@" >"$log" 2>&1 || status=$?
    kill "$ticker" 2>/dev/null || true
    wait "$ticker" 2>/dev/null || true
    if ((status)); then
        tail -n 20 "$log" | sed 's/^/    /' >&2
        say "$title failed. The log is $log"
    fi
    return "$status"
}

# make_in BUILD ARGUMENT...: make, free of the flags of any make that called us.
make_in() {
    local build=$1
    shift
    env -u MAKEFLAGS -u MFLAGS -u MAKELEVEL make -C "$ROOT" --no-print-directory \
        -j"$JOBS" BUILD="$build" "$@"
}

# ensure_build BUILD CONFIGURE_OPTION...: configure a side build, unless it already has these options.
ensure_build() {
    local build=$1
    shift
    if ! is_configured "$build" || [[ $(build_setting "$build" request) != "$*" ]]; then
        step "Configuring build/$build" "$ROOT/build/logs/configure-$build.log" \
            "$ROOT/configure" "$@" --build="$build"
    fi
}

# Gives the quick profile to a checkout that has no build yet.
ensure_default_build() {
    is_configured default || "$ROOT/configure" --profile=quick
}
