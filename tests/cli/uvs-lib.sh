# shellcheck shell=bash
# shellcheck disable=SC2034 # read by the scripts that source this file
# What the OggUVS command-line tests share.

. "$(dirname "${BASH_SOURCE[0]}")/lib.sh"

UVS=$SAMPLES/uvs

# make_uvs FILE SIZE RATE SECONDS [OPTION...]: a test pattern.
make_uvs() { ff -f lavfi -i "testsrc=s=$2:r=$3:d=$4,format=yuv420p" -c:v uvs "${@:5}" "$1"; }

# make_movie FILE SIZE SECONDS SECONDS_OF_AUDIO [OPTION...]: the same at 25 frames a second, with noise in FLAC.
make_movie() {
    ff -f lavfi -i "testsrc=s=$2:d=$3,format=yuv420p" -f lavfi -i "anoisesrc=d=$4:seed=1:r=44100" \
        -c:v uvs -c:a flac -sample_fmt s16 "${@:5}" "$1"
}

# frames OPTION...: a line for each picture, with its time and checksum.
frames() { ff "$@" -map 0:v -fps_mode passthrough -f framecrc - | grep -v '^#'; }

# stream_entries FILE KEYS: those of the first stream, in ffprobe's order.
stream_entries() { probe -select_streams 0 -show_entries "stream=$2" "$1"; }

# page_at FILE NUMBER: the offset of a page, counted from 0 through the file.
page_at() { LC_ALL=C grep -Uabo OggS "$1" | sed -n "$(($2 + 1))s/:.*//p"; }

# set_header FILE PAGE OFFSET HEX...: overwrite bytes of a small page's body, and mend its checksum.
set_header() {
    local start end byte bit crc=0
    start=$(page_at "$1" "$2") end=$(page_at "$1" $(($2 + 1)))
    poke "$1" $((start + 27 + 0x$(peek "$1" $((start + 26)) 1) + $3)) "${@:4}"
    poke "$1" $((start + 22)) 00000000
    for byte in $(od -An -v -tu1 -j "$start" -N $((end - start)) "$1"); do
        crc=$((crc ^ byte << 24))
        for ((bit = 0; bit < 8; bit++)); do crc=$(((crc << 1 ^ (crc >> 31) * 0x04c11db7) & 0xffffffff)); done
    done
    poke "$1" $((start + 22)) "$(printf '%02x' $((crc & 255)) $((crc >> 8 & 255)) $((crc >> 16 & 255)) $((crc >> 24)))"
}
