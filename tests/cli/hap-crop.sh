#!/usr/bin/env bash
# hap_crop gives the crop filter's pictures. SEEDS sets how many random movies of each variant are tried.
. "$(dirname "$0")/lib.sh"
. "$(dirname "$0")/strict-lib.sh"

HAP=$SAMPLES/hap
OUTPUTS=(compressor=keep compressor=none compressor=snappy:chunks=3 effort=best:threads=3 chunks=64:threads=1)

# random_range LENGTH: sets offset and length. The edges are as likely as all that lies between.
random_range() {
    offset=$((RANDOM % 3 ? RANDOM % $1 / 4 * 4 : 0))
    length=$((RANDOM % 3 ? 1 + RANDOM % ($1 - offset) : $1 - offset))
}

# compare_with_the_filter FILE...: two random rectangles of each.
compare_with_the_filter() {
    local file size index=0 try name rectangle inputs=() cuts=() results=() maps=() graph=''
    need_config CROP_FILTER
    for file; do
        size=$(probe -show_entries stream=width,height "$file")
        inputs+=(-i "$file")
        for try in 0 1; do
            name=cut$index-$try
            random_range "${size%,*}" && rectangle=x=$offset:w=$length
            random_range "${size#*,}" && rectangle+=:y=$offset:h=$length
            cuts+=(-map "$index" -c copy -bsf:v "hap_crop=$rectangle:${OUTPUTS[RANDOM % ${#OUTPUTS[@]}]}" "$name.mov")
            graph+="[$index]crop=${rectangle}[$name];"
            maps+=(-map "[$name]")
            results+=(-i "$name.mov")
        done
        index=$((index + 1))
    done
    expect_silence ff -v warning -xerror "${inputs[@]}" "${cuts[@]}"
    ff -xerror "${inputs[@]}" -filter_complex "${graph%;}" "${maps[@]}" -fps_mode passthrough -f framemd5 expected
    maps=()
    for ((try = 0; try < 2 * index; try++)); do maps+=(-map "$try"); done
    ff -xerror "${results[@]}" "${maps[@]}" -fps_mode passthrough -f framemd5 actual
    expect_equal "$(grep -c '^#dimensions' actual)" $((2 * index))
    diff <(sort expected) <(sort actual)
}

test_random_sizes_rectangles_variants_and_framings() {
    local tag seed
    make_in "$BUILD" -s tests/fuzz/random_movie
    for ((seed = 0; seed < ${SEEDS:-4}; seed++)); do
        for tag in Hap{1,5,Y,M,A,7,H}; do "$BUILD_DIR/tests/fuzz/random_movie" "$tag" "$seed" "$tag.mov"; done
        RANDOM=$seed
        compare_with_the_filter Hap*.mov
    done
}

test_samples_with_the_rarer_framings() {
    RANDOM=1
    compare_with_the_filter "$HAP"/Hap*-*.mov
}

test_containers_get_the_size_and_keep_the_rest() {
    local output
    need_config MATROSKA_MUXER LAVFI_INDEV HAP_ENCODER
    ff -f lavfi -i testsrc2=s=96x64:d=0.2 -f lavfi -i sine=d=0.2 -c:v hap -format hap_q -c:a pcm_s16le wall.mov
    for output in part.{mov,avi,mkv}; do
        ff -i wall.mov -c copy -bsf:v hap_crop=x=32:y=8 "$output"
        expect_equal "$(probe -select_streams v -show_entries stream=profile,codec_tag_string,width,height "$output")" \
            'Hap Q,HapY,64,56'
        expect_equal "$(picture_sums -i "$output")" "$(picture_sums -i wall.mov -vf crop=64:56:32:8)"
        expect_equal "$(ff -i "$output" -vn -f md5 -)" "$(ff -i wall.mov -vn -f md5 -)"
    done
    ff -i part.mov -an -c copy video.mov
    expect_strict_clients_agree video.mov
    [[ ! -x $STOCK_FFMPEG ]] || expect_equal "$(stock_ff -i part.mov -f md5 -)" "$(ff -i part.mov -f md5 -)"
}

# refuses OPTIONS REGEX
refuses() { expect_error "$2" ff -i wall.mov -c copy -bsf:v "hap_crop=$1" part.mov; }

test_refusals_name_the_nearest_values() {
    need_config LAVFI_INDEV HAP_ENCODER
    ff -f lavfi -i testsrc2=s=98x66 -frames:v 1 -c:v hap wall.mov
    refuses x=6 'x=6 is no multiple of 4.* Use x=4 or x=8\.'
    refuses y=65 'The nearest is y=64\.'
    refuses x=100 'The nearest is x=96\.'
    refuses y=-4 'The nearest is y=0\.'
    refuses x=40:w=64 'w=64 at x=40 does not fit the 98x66 picture. Use w=58, or x=32\.'
    refuses h=67 'Use h=66\.'
    refuses w=-1 'Use w=1\.'
    refuses x=1:y=2 'x=0 or x=4' && expect_logged 'y=0 or y=4'
    [[ ! -s part.mov ]]
}

test_only_the_needed_chunks_are_unpacked() {
    local last
    need_config LAVFI_INDEV HAP_ENCODER
    ff -f lavfi -i color=red:s=64x64 -frames:v 1 -c:v hap -chunks 4 intact.mov
    cp intact.mov wall.mov
    last=$(probe -show_entries packet=size,pos wall.mov)
    poke wall.mov $((${last/,/+} - 2)) 0000
    expect_error 'chunk 3 is corrupt' ff -xerror -i wall.mov -c copy -bsf:v hap_crop=y=48 part.mov
    expect_silence ff -xerror -i wall.mov -c copy -bsf:v hap_crop=h=48 part.mov
    expect_equal "$(picture_sums -i part.mov)" "$(picture_sums -i intact.mov -vf crop=64:48:0:0)"
}

test_a_damaged_frame_costs_no_other() {
    cp "$HAP/HapY.mov" wall.mov
    poke wall.mov $(($(probe -show_entries packet=pos wall.mov | sed -n 2p) + 3)) 00
    expect_message 'unknown texture type' ff -i wall.mov -c copy -bsf:v hap_crop=w=8:h=8 part.mov
    expect_equal "$(picture_sums -i part.mov)" "$(picture_sums -i "$HAP/HapY.mov" -vf crop=8:8:0:0 | sed 2d)"
}

test_bytes_do_not_depend_on_the_threads() {
    local threads
    need_config LAVFI_INDEV HAP_ENCODER
    ff -f lavfi -i testsrc2=s=1280x720:d=0.08 -c:v hap -format hap_q_alpha -preset ultrafast -chunks 5 wall.mov
    for threads in 1 4; do ff -i wall.mov -c copy -bsf:v "hap_crop=x=100:y=60:threads=$threads" "$threads.mov"; done
    expect_same_file 1.mov 4.mov
}

run_tests "$@"
