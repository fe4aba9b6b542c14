# shellcheck shell=bash
# Shared by configure and the scripts in tools/.
# What builds, installs or packs must work with bash 3.2 and BSD tools, as macOS has them.

ROOT=$(cd "$(dirname "${BASH_SOURCE[0]}")/.." && pwd)
# shellcheck disable=SC2034 # read by the scripts that source this file
QUINTET_VERSION=$(<"$ROOT/VERSION") CACHE=${QUINTET_CACHE:-${XDG_CACHE_HOME:-$HOME/.cache}/ffmpeg-quintet}
JOBS=${JOBS:-$(getconf _NPROCESSORS_ONLN)}
. "$ROOT/tools/profiles.sh"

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

# build_has BUILD NAME: whether FFmpeg's configure enabled it, as in: build_has default GPL
build_has() { grep -q "^CONFIG_$2=yes" "$ROOT/build/$1/ffbuild/config.mak"; }

# build_variable BUILD NAME: the value of a variable of FFmpeg's Makefile.
build_variable() {
    env -u MAKEFLAGS -u MFLAGS -u MAKELEVEL make -C "$ROOT/build/$1" -s --no-print-directory V=1 "print-$2"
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
    (cd "$ROOT" && find doc fftools libav* tests tools/bench \
        -type f ! -name '.*' ! -name '*~' | LC_ALL=C sort)
}

# symlink TARGET LINK: fails, and leaves nothing, where ln -s makes copies as it does on MSYS2.
symlink() {
    ln -sfn "$1" "$2" 2>/dev/null && [[ -L $2 ]] && return
    rm -rf "$2"
    return 1
}

# can_symlink FOLDER
can_symlink() { symlink nowhere "$1/link-$$" && rm "$1/link-$$"; }

# copy_files FROM TO: of the files named on the standard input, copy those whose time differs.
copy_files() {
    local file
    while IFS= read -r file; do
        if [[ $1/$file -nt $2/$file || $1/$file -ot $2/$file ]]; then
            [[ $file != */* || -d $2/${file%/*} ]] || mkdir -p "$2/${file%/*}"
            cp -p "$1/$file" "$2/$file"
        fi
    done
}

last_line() { tail -n 1 "$1" | tr '\t' ' ' | cut -c 1-70; }

# step TITLE LOG COMMAND...: run a long command quietly, with signs of life.
# Those are the log's last line, or what the function that $progress names makes of the log.
step() {
    local title=$1 log=$2 start=$SECONDS ticker status=0
    shift 2
    mkdir -p "$(dirname "$log")"
    say "$title ..."
    (
        trap 'kill $! 2>/dev/null; exit' TERM
        while sleep 20 & wait $!; do
            say "    $((SECONDS - start)) s  $("${progress:-last_line}" "$log")"
        done
    ) </dev/null >/dev/null &
    ticker=$!
    "$@" >"$log" 2>&1 || status=$?
    kill "$ticker" 2>/dev/null || true
    wait "$ticker" 2>/dev/null || true
    if ((status)); then
        sed '/not remade because of errors/d' "$log" | tail -n 20 | sed 's/^/    /' >&2
        say "$title failed. The log is $log"
    fi
    return "$status"
}

# one_at_a_time BUILD COMMAND...: tests that run side by side take turns at a build.
one_at_a_time() {
    if have flock; then
        mkdir -p "$ROOT/build/locks"
        flock --close "$ROOT/build/locks/$1" "${@:2}"
    else
        "${@:2}"
    fi
}

# make_in BUILD ARGUMENT...: make, free of the flags of any make that called us.
make_in() {
    local build=$1
    shift
    one_at_a_time "$build" env -u MAKEFLAGS -u MFLAGS -u MAKELEVEL make -C "$ROOT" --no-print-directory \
        -j"$JOBS" BUILD="$build" "$@"
}

# The tags under which FFmpeg's Makefile reports that it compiles an object.
COMPILER_TAGS='(CC|CXX|OBJCC|AS|X86ASM)'

objects_done() { echo "$(grep -Ec "^${COMPILER_TAGS}[[:space:]]" "$1") of $objects objects"; }

# build_step TITLE BUILD ARGUMENT...: make as a step that counts the objects.
build_step() {
    local title=$1 build=$2 objects progress=objects_done
    shift 2
    "$ROOT/tools/refresh" "$build" || return
    objects=$(make_in "$build" -n "$@" 2>/dev/null | grep -Ec "printf \"$COMPILER_TAGS.t") || progress=''
    step "$title" "$ROOT/build/logs/make-$build.log" make_in "$build" "$@"
}

# is_configured_as BUILD CONFIGURE_OPTION...: with these options, and since they last changed their meaning.
is_configured_as() {
    local settings=$ROOT/build/$1/settings
    is_configured "$1" && [[ $(build_setting "$1" request) == "${*:2}" ]] &&
        [[ ! $ROOT/VERSION -nt $settings && ! $ROOT/tools/profiles.sh -nt $settings ]]
}

# ensure_build BUILD CONFIGURE_OPTION...: configure a side build, unless it already has these options.
ensure_build() {
    local build=$1
    shift
    is_configured_as "$build" "$@" ||
        step "Configuring build/$build" "$ROOT/build/logs/configure-$build.log" \
            one_at_a_time "$build" "$ROOT/configure" "$@" --build="$build"
}

# The product is all of FFmpeg with every library of the full profile. Writing H.264 takes x264, and so the GPL.
PRODUCT_OPTIONS=(--enable-gpl)

# Settings that do not say who chose them are from when make chose the quick profile, with these options.
has_former_default() {
    [[ ! $(build_setting default chosen_by) && $(build_setting default request) == '--profile=quick --enable-gpl' ]]
}

# Makes build/default the product, unless the user has configured it.
ensure_default_build() {
    if ! is_configured default; then
        :
    elif has_former_default; then
        say "build/default has the quick profile, which was the default. It is replaced by all of FFmpeg."
        say "To go back: ./configure --profile=quick --enable-gpl"
    elif [[ $(build_setting default chosen_by) != make ]] || is_configured_as default "${PRODUCT_OPTIONS[@]}"; then
        return 0
    fi
    "$ROOT/tools/install-packages" build && "$ROOT/configure" --automatic "${PRODUCT_OPTIONS[@]}"
}

# is_reduced BUILD: whether it starts from nothing and names its components, as the small profiles do.
is_reduced() { build_setting "$1" option | grep -Ex -e '--disable-(everything|all)' >/dev/null; }

# missing_libraries BUILD: those of the product that it lacks.
missing_libraries() {
    local library
    for library in $(profile_libraries full); do
        build_has "$1" "$(tr '[:lower:]' '[:upper:]' <<<"$library")" || echo "$library"
    done | xargs
}

# say_if_not_product BUILD: what it lacks, and what to type.
say_if_not_product() {
    local request lack remedy="./configure ${PRODUCT_OPTIONS[*]}"
    request=$(build_setting "$1" request)
    if is_reduced "$1"; then
        lack="is a reduced build, without most of FFmpeg's formats and filters"
    else
        lack=$(missing_libraries "$1")
        [[ $lack ]] || return 0
        lack="lacks $lack"
    fi
    [[ $1 == default ]] || remedy+=" --build=$1"
    say "Note: build/$1, from ./configure${request:+ $request}, $lack."
    say "For all of FFmpeg with every library, run this and then make again: $remedy"
}
