#!/usr/bin/env bash
# Hap HDR's error and encoding speed at each preset.
#   HAP_HDR_CLIP  a Hap HDR file; without one, a photograph is given a wide range
# For doc/performance.md, the clip is BCnEncoder.NET's test_hdr_kiara_bc6h.dds wrapped as a frame. It peaks at 1.0.
. "$(dirname "$0")/lib.sh"

hdr_error=$(program hdr_error)

# Write the picture as gbrpf32, and print its size.
full_picture() {
    if [[ ${HAP_HDR_CLIP:-} ]]; then
        ff -planar_float 1 -i "$HAP_HDR_CLIP" -map 0:v:0 -frames:v 1 -f rawvideo "$1"
        "$FFPROBE" -v error -select_streams v:0 -show_entries stream=width,height -of csv=p=0 "$HAP_HDR_CLIP"
    else
        local light='*pow(2, 8 * X / W - 2)'
        ff -i "$(mosaic 1024 512)" -f rawvideo \
            -vf "format=gbrpf32,geq=r='pow(r(X,Y),2.2)$light':g='pow(g(X,Y),2.2)$light':b='pow(b(X,Y),2.2)$light'" "$1"
        echo 1024,512
    fi
}

# Scaling moves the picture off the blocks that it may have been compressed in before.
size=$(full_picture "$WORK/full")
width=$((${size%,*} * 3 / 4)) height=$((${size#*,} * 3 / 4))
"$hdr_error" shrink "${size%,*}" "${size#*,}" <"$WORK/full" >"$WORK/source"

# encode PRESET FRAMES
encode() {
    ff -stream_loop "$(($2 - 1))" -f rawvideo -pixel_format gbrpf32 -video_size "${width}x$height" \
        -i "$WORK/source" -threads 1 -c:v hap -reuse_blocks 0 -format hap_hdr -preset "$1" "$WORK/encoded.mov"
}

name=${HAP_HDR_CLIP:-a photograph}
table "Hap HDR encoding: ${name##*/}, scaled by 3/4" \
    Preset 'RMS error in stops' 'PSNR after tone mapping' Speed
for preset_frames in fast:16 normal:8 best:2; do
    preset=${preset_frames%:*} frames=${preset_frames#*:}
    time=$(typical_seconds encode "$preset" "$frames")
    ff -planar_float 1 -i "$WORK/encoded.mov" -frames:v 1 -f rawvideo "$WORK/decoded"
    errors=$("$hdr_error" compare "$WORK/source" "$WORK/decoded")
    read -r stops psnr <<<"$errors"
    row "$preset" "$stops" "$psnr dB" "$(calc "$width * $height * $frames / $time / 1e6" %.1f) Mpx/s"
done
