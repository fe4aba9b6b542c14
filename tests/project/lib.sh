# shellcheck shell=bash
# For the tests of building, installing and packaging.

. "$(dirname "${BASH_SOURCE[0]}")/../cli/lib.sh"

# shellcheck disable=SC2034 # read by the scripts that source this file
BASE=$(build_setting "$BUILD" base)
ONE_OF_EACH=(hap/HapM.mov rpza/opcodes.mov h2o/silent.h2o heptafon/all-modes.hep uvs/yv12.ogv)

# expect_all_formats FFMPEG: it converts each format as the build under test does.
expect_all_formats() {
    local sample
    for sample in "${ONE_OF_EACH[@]}"; do
        cp "$SAMPLES/$sample" .
        expect_equal "$("$1" -nostdin -v error -xerror -i "${sample#*/}" -f md5 -)" "$(ff -i "${sample#*/}" -f md5 -)"
    done
}

# Makes ./project, which shares our copy of FFmpeg. A stand-in for FFmpeg's configure enables what the options name.
copy_project() {
    mkdir -p "project/build/$BASE"
    cp -R "$ROOT"/{configure,VERSION,patches,tools} project/
    cp "$ROOT/build/$BASE"/{origin,release} "project/build/$BASE/"
    cp -R -s "$ROOT/build/$BASE/stock" "project/build/$BASE/"
    cat >project/tools/refresh <<'SCRIPT'
#!/bin/sh
cd "$(dirname "$0")/../build/$1" && mkdir -p src ffbuild && touch src/RELEASE &&
    sed -n 's/^option=--enable-\([a-z0-9]*\)$/CONFIG_\U\1\E=yes/p; s/^option=--prefix/prefix/p; $a CONFIG_STATIC=yes' \
        settings >ffbuild/config.mak
SCRIPT
}

# plain_make ARGUMENT...: as a user would run it, whatever make runs the tests.
plain_make() { env -u MAKEFLAGS -u MFLAGS -u MAKELEVEL -u BUILD make "$@"; }

# stand_in NAME SCRIPT: from here on, this runs in place of the command.
stand_in() {
    mkdir -p stand-ins
    printf '#!/bin/sh\n%s\n' "$2" >"stand-ins/$1"
    chmod +x "stand-ins/$1"
    [[ $PATH == "$PWD/stand-ins:"* ]] || export PATH=$PWD/stand-ins:$PATH
    hash -r
}
