#!/usr/bin/env bash
# The CPU's part in playing Hap on a GPU: hap_texture.h beside libsnappy, and the Vulkan hwaccel beside hwupload.
#   VIDVOX_HAP     a shared object with hap.c, from github.com/Vidvox/hap
#   VULKAN_BUILD   a build with the hwaccel, if BUILD has none. make test SUITES=vulkan makes base-9.0
#   VULKAN_DEVICE  the device's number or name
. "$(dirname "$0")/lib.sh"
. "$ROOT/tools/vulkan-lib.sh"

VULKAN_BUILD=${VULKAN_BUILD:-$BUILD}
SIZE=3840x2160

# make_frame SOURCE ENCODER_OPTION...: $WORK/frame.mov
make_frame() {
    local input=(-f lavfi -i "testsrc2=s=$SIZE")
    [[ $1 == graphics ]] || input=(-i "$(mosaic "${SIZE%x*}" "${SIZE#*x}")")
    ff "${input[@]}" -frames:v 1 -c:v hap -chunks auto "${@:2}" "$WORK/frame.mov"
}

# texture_row SOURCE FORMAT SHRINK
texture_row() {
    local times ours libsnappy vidvox
    make_frame "$1" -format "$2" -shrink "$3"
    ff -i "$WORK/frame.mov" -c copy -f rawvideo "$WORK/frame"
    times=$("$texture_rate" "$WORK/frame" "$SIZE" ${VIDVOX_HAP:+"$VIDVOX_HAP"})
    read -r ours libsnappy vidvox <<<"$times"
    row "$2, $1" "$3" "$(calc "$ours / 1000" %.2f)" "$(calc "$libsnappy / $ours" %.2f)" \
        "${vidvox:+$(calc "$vidvox / $ours" %.2f)}"
}

# vulkan_row SOURCE FORMAT
vulkan_row() {
    local results hwaccel upload decode texture picture
    make_frame "$1" -format "$2"
    results=$(use_vulkan_runtime && "$upload_cost" "$WORK/frame.mov" ${VULKAN_DEVICE:+"$VULKAN_DEVICE"})
    read -r hwaccel upload decode texture picture <<<"$results"
    row "$2, $1" "$(calc "$hwaccel / 1000" %.2f)" "$(calc "$upload / 1000" %.2f)" "$(calc "$hwaccel / $upload" %.2f)" \
        "$(calc "$decode / 1000" %.2f)" "$(calc "$texture / 1e6" %.1f)" "$(calc "$picture / 1e6" %.1f)"
}

texture_rate=$(program texture_rate)
table "From a packet to its textures at $SIZE, one thread" Clip -shrink ms 'Times libsnappy' "Times Vidvox's hap.c"
for source in photograph graphics; do
    for format in hap hap_q hap_r; do
        texture_row "$source" "$format" 0
        texture_row "$source" "$format" 40
    done
done

if ! build_has "$VULKAN_BUILD" HAP_VULKAN_HWACCEL; then
    say "Skipping the Vulkan hwaccel: build/$VULKAN_BUILD has none, so set VULKAN_BUILD"
    exit
fi
upload_cost=$(program upload_cost "$VULKAN_BUILD")
table "From a packet to a Vulkan frame at $SIZE: the calling thread's CPU time" Clip 'Hwaccel, ms' \
    'Decoding and hwupload, ms' Share 'Decoding alone, ms' 'Hwaccel, MB' 'hwupload, MB'
for source in photograph graphics; do
    for format in hap hap_q hap_r; do vulkan_row "$source" "$format"; done
done
