#!/usr/bin/env bash
# hap_check reports what is true, raises no false alarm, and names remedies that work.
. "$(dirname "$0")/lib.sh"

HAP=$SAMPLES/hap

# make_clip FILE SOURCE OPTION...
make_clip() {
    need_config LAVFI_INDEV HAP_ENCODER
    ff -f lavfi -i "$2" -c:v hap -preset ultrafast "${@:3}" "$1"
}

# check FILE [OPTIONS]: warnings and errors go to the standard error, and the facts to the file "facts".
check() { ff -v warning -xerror -i "$1" -c copy -bsf:v "hap_check=stats_file=facts${2:+:$2}" -f null -; }

expect_facts() {
    local fact
    for fact; do grep -qx "$fact" facts || fail "$fact is not among:"$'\n'"$(<facts)"; done
}

# expect_remedy_works [OPTIONS]: the command in the log mends in.mov.
expect_remedy_works() {
    local command
    command=$(sed -n 's/.*To mend it: ffmpeg //p' log)
    expect_equal "$(wc -l <<<"$command")" 1
    # shellcheck disable=SC2086 # a list of options
    ff $command
    expect_silence check out.mov "$@"
}

# A stored 64x64 Hap frame has 2052 bytes.
test_report_of_a_steady_clip() {
    make_clip in.mov testsrc2=s=64x64:r=25:d=2 -compressor none -chunks 1
    expect_silence check in.mov rate_limit=410400
    expect_facts variant=hap width=64 height=64 frames=50 duration=2.000000 frame_rate=25.000000 max_chunks=1 \
        mean_rate=410400 frame_peak_rate=410400 second_peak_rate=410400 errors=0 warnings=0
    expect_message 'Hap, 64x64, 50 frames at 25 a second, 1 chunk$' ff -v info -i in.mov -c copy -bsf:v hap_check -f null -
    expect_logged 'Mean data rate: +0.05 MB/s, +0.41 Mbit/s'
    expect_error 'exceeds the limit of 0.41.*: 2 seconds, from frame 0 \(0:00:00.000\)' check in.mov rate_limit=410300
    expect_equal "$(ff -i in.mov -c copy -bsf:v hap_check=stats_file=- -f null - | grep ^frames=)" frames=50
}

test_peaks_agree_with_the_packets_and_the_limit_is_mended() {
    local peaks
    need_config NOISE_FILTER
    make_clip in.mov "testsrc2=s=64x64:r=10:d=6,noise=alls=60:allf=t:enable='between(n,27,36)'"
    peaks=$(probe -show_entries packet=size in.mov | awk '{ size[NR] = $1; sum += $1 - size[NR - 10] }
        $1 > frame { frame = $1; at = NR - 1 }
        END { print "frame_peak_rate=" 80 * frame, "frame_peak_frame=" at }
        NR == 37 { print "second_peak_rate=" 8 * sum }')
    expect_error 'exceeds the limit.*: 1 second, from frame 2' check in.mov rate_limit=155k
    # shellcheck disable=SC2086 # a list of facts
    expect_facts $peaks second_peak_frame=27 second_peak_time=2.700000 rate_excess=1 errors=1
    expect_remedy_works rate_limit=155k
}

test_no_false_alarm() {
    local format rate container
    need_config MATROSKA_MUXER
    for format in hap hap_alpha hap_q hap_q_alpha hap_alpha_only hap_r hap_hdr; do
        make_clip in.mov testsrc2=s=64x64:d=0.2 -format "$format"
        expect_silence check in.mov
    done
    make_clip in.mov testsrc2=s=1920x1080:d=0.04
    expect_silence check in.mov
    # Each frame has exactly its share of the limit, and Matroska rounds the times.
    for rate in 30000/1001 24000/1001 25/2 120/1; do
        for container in mov avi mkv; do
            make_clip "in.$container" "testsrc2=s=64x64:r=$rate:d=2.5" -compressor none
            expect_silence check "in.$container" "rate_limit=$((2052 * 8 * ${rate%/*} / ${rate#*/} + 1))"
        done
    done
}

test_packets_pass_unchanged_and_damage_is_counted() {
    local positions threads
    make_clip in.mov testsrc2=s=64x64:r=10:d=1
    mapfile -t positions < <(probe -show_entries packet=pos in.mov)
    poke in.mov $((positions[3] + 6)) ffffffff
    poke in.mov $((positions[8] + 3)) 00
    for threads in 1 4 64; do
        expect_error 'damaged: 2 frames, from frame 3 \(0:00:00.300\)' check in.mov threads=$threads
        expect_equal "$(grep -c 'Byte [0-9]* of the frame' log)" 1
        expect_facts frames=10 damage=2 damage_frame=3 damage_time=0.300000
    done
    expect_message 'damaged: 2 frames' ff -i in.mov -c copy -bsf:v hap_check -f framemd5 actual
    ff -i in.mov -c copy -f framemd5 expected
    expect_same_file actual expected
}

test_a_cut_file_is_damaged() {
    make_clip whole.mov testsrc2=s=64x64:r=10:d=1 -movflags faststart
    head -c -100 whole.mov >in.mov
    expect_message 'damaged: 1 frame, from frame 9' ff -i in.mov -c copy -bsf:v hap_check -f null -
}

test_joined_variants() {
    make_clip first.mov testsrc2=s=64x64:r=10:d=0.5 -format hap_q
    make_clip second.mov testsrc2=s=64x64:r=10:d=0.3 -format hap
    printf 'file %s\n' first.mov second.mov >list
    ff -f concat -i list -c copy in.mov
    expect_error 'changes from Hap Q to Hap: 3 frames, from frame 5 \(0:00:00.500\)' check in.mov
    expect_remedy_works
}

test_wrong_tag() {
    make_clip right.mov testsrc2=s=64x64:d=0.2 -format hap_q
    ff -i right.mov -c copy -tag:v Hap1 in.mov
    expect_error "are Hap Q, but the container's tag is Hap1: 5 frames, from frame 0" check in.mov
    expect_remedy_works
}

test_partial_blocks() {
    local size
    for size in 62x46 2x6; do
        make_clip in.mov "color=s=$size:d=0.2"
        expect_message 'no multiple of 4' check in.mov
        expect_remedy_works
    done
}

test_uneven_durations() {
    make_clip in.mov "testsrc2=s=64x64:r=30000/1001:d=1,select='n-7'" -fps_mode vfr
    expect_message 'uneven: 2 changes, from frame 6 .* -r 30000/1001 ' check in.mov
    expect_remedy_works
}

test_old_framings() {
    local sample
    for sample in 'Hap5-draft:2013 draft' 'HapM-long-headers:needlessly long'; do
        cp "$HAP/${sample%:*}.mov" in.mov
        expect_message "${sample#*:}.*-c copy -bsf:v hap_repack out.mov" check in.mov
        ff -i in.mov -c copy -bsf:v hap_repack out.mov
        check out.mov
        expect_facts draft_framing=0 long_header=0 errors=0
    done
}

test_one_chunk_in_a_large_frame() {
    make_clip in.mov color=s=3840x2160:d=0.04
    expect_message 'one chunk.*hap_repack=chunks=8' check in.mov
    expect_remedy_works
    ff -i in.mov -c copy -bsf:v hap_repack=compressor=none stored.mov
    expect_silence check stored.mov
}

test_samples_have_no_error() {
    local sample
    for sample in "$HAP"/*; do
        ff -xerror -i "$sample" -c copy -bsf:v hap_check -f null -
    done
}

test_a_report_that_cannot_be_written_fails() {
    expect_error 'Cannot open no/folder' ff -i "$HAP/Hap1.mov" -c copy -bsf:v hap_check=stats_file=no/folder -f null -
}

run_tests "$@"
