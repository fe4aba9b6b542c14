#!/usr/bin/env bash
# OggUVS: reading against raw video in NUT and against copying the packets, and how time and memory grow with size and length.
. "$(dirname "$0")/lib.sh"

CLIP=$WORK/clip.ogv
FRAMES=100

# make_clip WIDTH HEIGHT FRAMES PIXEL_FORMAT[,FILTER]
make_clip() {
    ff -i "$(mosaic "$1" "$2")" -vf "format=$4,loop=$(($3 - 1)):1" -c:v uvs "$CLIP"
}

read_clip() { ff -threads 1 -i "$CLIP" "$@" -f null -; }

# against_copy WORK PIXEL_FORMAT[,FILTER]
against_copy() {
    local decode copy
    make_clip 1920 1080 $FRAMES "$2"
    read -r decode copy < <(race read_clip -- read_clip -c copy)
    compare "$1" '-c copy' frames/s "$(calc "$FRAMES / $decode")" "$(calc "$FRAMES / $copy")"
}

read_nut() { ff -threads 1 -i "$WORK/clip.nut" -f null -; }

# against_nut WORK PIXEL_FORMAT[,FILTER]
against_nut() {
    local ours theirs
    make_clip 1920 1080 $FRAMES "$2"
    ff -i "$CLIP" -c:v rawvideo "$WORK/clip.nut"
    read -r ours theirs < <(race read_clip -- read_nut)
    row "$1" "$(calc "$FRAMES / $ours" %.0f)" "$(calc "$FRAMES / $theirs" %.0f)" "$(calc "$ours / $theirs" %.2f)"
}

# growth WIDTH HEIGHT FRAMES
growth() {
    local memory
    make_clip "$@" yuv420p
    memory=$(read_clip -v info -benchmark 2>&1 | sed -n 's/.*maxrss=\([0-9]*\).*/\1/p')
    row "$1x$2" "$3" "$(calc "$(typical_seconds read_clip) * 1e9 / ($1 * $2 * $3)" %.2f)" "$(calc "$memory / 1024" %.0f)"
}

# The decoder has little to do. The kernel copies the data in two reads for each 64 KiB page, every page has a checksum,
# and interlaced fields are copied again to be woven.
table 'Reading 1080p OggUVS and raw video in NUT, whole command' Layout 'OggUVS, frames/s' 'NUT, frames/s' 'Times the time'
against_nut YV12 yuv420p
against_nut YUY2 yuyv422
against_nut 'BGRA, bottom row first' bgra
against_nut 'Interlaced 4:2:0' yuv420p,setfield=tff

compare_table 'OggUVS decoding, 1080p, whole command'
against_copy YV12 yuv420p
against_copy YUY2 yuyv422
against_copy 'BGRA, bottom row first' bgra
against_copy 'Interlaced 4:2:0 (woven, so copied)' yuv420p,setfield=tff

table 'OggUVS by size and length, YV12' Size Frames 'ns a pixel' 'Peak memory, MiB'
growth 1920 1080 40
growth 1920 1080 400
growth 3840 2160 40
growth 7680 4320 20
