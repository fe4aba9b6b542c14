# shellcheck shell=bash
# For the tests of a Windows build under Wine. The main build, on this system, gives the expected results.

. "$(dirname "${BASH_SOURCE[0]}")/../../cli/lib.sh"

PROGRAMS=$BUILD_DIR
FFMPEG=$ROOT/build/${MAIN_BUILD:-default}/ffmpeg
FFPROBE=${FFMPEG%mpeg}probe

# The archive's programs are tested as a user gets them.
unpack_archive() {
    unzip -q "$ROOT/build/ffmpeg-quintet-$QUINTET_VERSION-win64.zip" -d 'two wörds'
    UNPACKED=$PWD/two\ wörds/ffmpeg-quintet-$QUINTET_VERSION-win64
    PROGRAMS=$UNPACKED/bin
}

set_up() { [[ $BUILD != windows ]] || unpack_archive; }

windows_ff() { wine "$PROGRAMS/ffmpeg.exe" -nostdin -y -v error "$@"; }

# frames_by FUNCTION OPTION...: the checksum of each frame.
frames_by() { "$1" -xerror "${@:2}" -f framecrc - | tr -d '\r' | grep -v '^#'; }
