#!/usr/bin/env bash
# -hwaccel vulkan gives the CPU decoder's pictures, on lavapipe and under the validation layer.
# With VULKAN_DEVICE, a number or a name, it runs on that GPU instead. SEEDS sets how many random movies are tried.
. "$(dirname "$0")/../../cli/lib.sh"
. "$ROOT/tools/vulkan-lib.sh"

HAP=$SAMPLES/hap
DEVICE=(-init_hw_device "vulkan=gpu:${VULKAN_DEVICE:-llvmpipe}" -hwaccel_device gpu)
HWACCEL=(-hwaccel vulkan)

# on_gpu OPTION...: ffmpeg's messages go to the file "log". The layer writes its complaints to the standard output.
on_gpu() {
    need_config HAP_VULKAN_HWACCEL
    (
        use_vulkan_runtime
        export VK_INSTANCE_LAYERS=${LAYER-VK_LAYER_KHRONOS_validation} VK_LAYER_VALIDATE_SYNC=1 VK_LOADER_DEBUG=layer
        expect_message 'requires hwaccel hap_vulkan' ff -v debug "${DEVICE[@]}" "$@" >complaints
        [[ ! $VK_INSTANCE_LAYERS ]] || expect_logged "Insert instance layer.*$VK_INSTANCE_LAYERS"
    )
    [[ ! -s complaints ]] || fail "$(head -n 20 complaints)"
}

expect_no_fallback() { ! grep 'Failed setup for format' log || fail "the CPU decoded"; }

# compare OPTIONS FILE...: each file, with those options before it, decodes alike in both ways.
compare() {
    local options file cpu=() gpu=() outputs=() count=0
    read -ra options <<<"$1"
    for file in "${@:2}"; do
        cpu+=("${options[@]}" -i "$file")
        gpu+=("${options[@]}" "${HWACCEL[@]}" -i "$file")
        outputs+=(-map $((count++)):v)
    done
    outputs+=(-fps_mode passthrough -f framemd5)
    ff -v fatal "${cpu[@]}" "${outputs[@]}" expected
    on_gpu "${gpu[@]}" "${outputs[@]}" actual
    expect_equal "$(grep '^[0-9]' expected | cut -d, -f1 | sort -u | wc -l)" "$count"
    diff <(sort expected) <(sort actual)
}

test_samples() {
    compare '-threads 1' "$HAP"/Hap*
    expect_no_fallback
    compare '-threads 1 -ideal 1 -planar_float 1' "$HAP"/Hap{1,5,Y,M,A,7,H-signed,H-unsigned}.mov
    expect_no_fallback
}

test_random_sizes_blocks_and_framings() {
    local tag seed options
    make_in "$BUILD" -s tests/fuzz/random_movie
    for tag in Hap{1,5,Y,M,A,7,H}; do
        for ((seed = 0; seed < ${SEEDS:-2}; seed++)); do
            "$BUILD_DIR/tests/fuzz/random_movie" "$tag" "$seed" "$tag-$seed.mov"
        done
    done
    for options in '-threads 3 -thread_type frame' '-threads 3 -thread_type slice -ideal 1 -planar_float 1'; do
        compare "$options" ./*.mov
        expect_no_fallback
    done
}

test_variant_changes_in_the_stream() {
    local format
    for format in hap_alpha hap_r hap hap_q hap_hdr hap_alpha_only hap_q_alpha; do
        ff -f lavfi -i testsrc2=s=62x46:d=0.12 -c:v hap -format "$format" "$format.mov"
        echo "file $format.mov"
    done >list
    ff -f concat -i list -c copy joined.mov
    compare '-threads 1' joined.mov
    expect_equal "$(grep -c 'requires hwaccel' log)" 7
    compare '-threads 4' joined.mov
    expect_no_fallback
}

test_seeks_and_loops() {
    compare "-threads 3 -stream_loop 2 -ss $(probe -show_entries packet=pts_time "$HAP/HapM.mov" | sed -n 3p)" "$HAP/HapM.mov"
    expect_no_fallback
}

test_decoding_resumes_after_damage() {
    local positions threads
    ff -f lavfi -i testsrc2=s=62x46:d=0.4 -c:v hap -format hap_q clip.mov
    mapfile -t positions < <(probe -show_entries packet=pos clip.mov)
    poke clip.mov $((positions[0] + 3)) 00
    poke clip.mov $((positions[4] + 6)) ffffffff
    for threads in 1 3; do
        compare "-threads $threads" clip.mov
        expect_logged 'unknown texture type'
        expect_logged 'Snappy data of chunk 0 is corrupt'
        expect_equal "$(grep -c '^0,' actual)" 8
    done
}

test_a_picture_too_wide_for_the_device_goes_to_the_cpu() {
    ff -f lavfi -i testsrc2=s=65532x4:d=0.12 -c:v hap wide.mov
    compare '-threads 2' wide.mov
    expect_logged 'device takes pictures of at most'
}

# The layer complains of FFmpeg's own filters on a device with one queue family.
test_vulkan_filters_see_no_padding() {
    need_config TRANSPOSE_VULKAN_FILTER HWDOWNLOAD_FILTER
    ff -i "$HAP/Hap7.mov" -c copy -bsf:v hap_crop=w=21:h=10 odd.mov
    LAYER='' on_gpu "${HWACCEL[@]}" -hwaccel_output_format vulkan -i odd.mov \
        -vf transpose_vulkan=clock,hwdownload,format=rgba -f rawvideo actual
    use_vulkan_runtime
    ff "${DEVICE[@]:0:2}" -i odd.mov -vf hwupload,transpose_vulkan=clock,hwdownload,format=rgba -f rawvideo expected
    expect_same_file actual expected
}

run_tests "$@"
