#!/usr/bin/env bash
# FFmpeg's own remux example, which copies the codec parameters and sets neither a rate nor a time base.
. "$(dirname "$0")/lib.sh"

# contents FILE: every decoded frame, with its time in milliseconds.
contents() {
    ff -xerror -i "$1" -map 0 -fps_mode passthrough -enc_time_base:v 1:1000 -f framecrc - |
        grep -v '^#' | cut -d , -f 1,3,5- | sort -s -k 1,1
}

# expect_remuxed SAMPLE COPY: it equals ffmpeg's stream copy.
expect_remuxed() {
    make_in "$BUILD" -s stock-example/remux
    "$BUILD_DIR/stock-example/remux" "$SAMPLES/$1" "$2" >/dev/null
    ff -i "$SAMPLES/$1" -map 0 -c copy "ffmpeg-$2"
    expect_equal "$(contents "$2")" "$(contents "ffmpeg-$2")"
}

test_h2o() {
    local name
    for name in audio-only pcm silent views-stereo; do expect_remuxed "h2o/$name.h2o" copy.h2o; done
}

test_heptafon() { expect_remuxed heptafon/all-modes.hep copy.hep; }

test_ogguvs() {
    local name
    for name in interlaced late-iyuv-timebase written-by-0.1; do expect_remuxed "uvs/$name.ogv" copy.ogv; done
}

test_hap_image() { expect_remuxed still/HapM.hpz copy.hpz; }

test_movies() {
    expect_remuxed hap/HapM.mov hap.mov
    expect_remuxed rpza/opcodes.mov rpza.mov
}

run_tests "$@"
