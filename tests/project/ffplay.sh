#!/usr/bin/env bash
# ffplay shows each format on a virtual screen.
. "$(dirname "$0")/lib.sh"

start_screen() {
    need_config FFPLAY
    need_command Xvfb
    mkfifo display
    Xvfb -displayfd 3 -nolisten tcp -nocursor -screen 0 320x240x24 -fbdir . 3>display &
    # ffplay can hang in its handler for SIGTERM.
    trap 'kill %1; kill -KILL %2 2>/dev/null || true' EXIT
    DISPLAY=:$(head -n 1 display)
    export DISPLAY SDL_AUDIODRIVER=dummy SDL_RENDER_DRIVER=software
}

screen_is_lit() { [[ $(tail -c $((320 * 200 * 4)) Xvfb_screen0 | tr -d '\000\377' | wc -c) -gt 1000 ]]; }

# shows SAMPLE OPTION...
shows() {
    local tries
    start_screen
    if screen_is_lit; then fail "the screen does not start dark"; fi
    "$BUILD_DIR/ffplay" -v error -nostats -x 320 -y 240 -loop 0 "${@:2}" "$SAMPLES/$1" 2>log &
    for ((tries = 0; tries < 200; tries++)); do
        screen_is_lit && return
        sleep 0.1
    done
    fail "nothing was shown: $(<log)"
}

test_hap() { shows hap/HapY.mov; }
test_hap_hdr() { shows hap/HapH-unsigned.mov; }
test_rpza() { shows rpza/opcodes.mov; }
test_h2o() { shows h2o/views-stereo.h2o; }
test_heptafon() { shows heptafon/all-modes.hep -showmode rdft; }
test_uvs() { shows uvs/yv12.ogv; }

run_tests "$@"
