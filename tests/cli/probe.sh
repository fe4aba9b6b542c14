#!/usr/bin/env bash
# Probing never takes another format's file, or no format's, for one of ours.
. "$(dirname "$0")/lib.sh"
. "$(dirname "$0")/wrappers-lib.sh"

OURS=(h2o heptafon hpz pict qtif rpza)

# Muxers that write to a network or through other muxers, and our own.
PASSED_OVER='^(rtsp|sap|whip|hls|dash|hds|smoothstreaming|tee|fifo.*|h2o|heptafon|hpz)$'

# The format that probing chose, if any.
probed_as() {
    { "$FFPROBE" -v debug -format_whitelist none "$1" 2>&1 || true; } |
        sed -En 's/.*Format ([^ ]+) (probed with size|detected only with low score).*/\1/p'
}

# expect_unclaimed FILE DESCRIPTION
expect_unclaimed() {
    local format
    format=$(probed_as "$1")
    [[ " ${OURS[*]} " != *" $format "* ]] || fail "$2 was taken for $format"
}

make_clip() {
    need_config LAVFI_INDEV TESTSRC2_FILTER SINE_FILTER NUT_MUXER
    ff -f lavfi -i testsrc2=s=176x144:r=25:d=0.4 -f lavfi -i sine=r=48000:d=1 \
        -c:v rawvideo -c:a pcm_s16le -ac 2 clip.nut
}

# mux MUXER: write the file "out" with the first choice of streams that the muxer takes.
mux() {
    local options
    for options in '' -vn -an '-vn -ac 1 -ar 8000' '-c:v mpeg4 -c:a aac' '-an -frames:v 1' '-c copy' '-vn -c copy'; do
        rm -f out
        # shellcheck disable=SC2086 # a list of options
        ff -i clip.nut $options -strict experimental -protocol_whitelist file -f "$1" file:out >/dev/null 2>&1 &&
            [[ -s out ]] && return
    done
    return 1
}

test_our_files_are_claimed_without_their_extension() {
    local case
    need_config H2O_DEMUXER HPZ_DEMUXER PICT_DEMUXER QTIF_DEMUXER RPZA_DEMUXER
    for case in h2o/pcm.h2o:h2o still/HapY.hpz:hpz still/one-band.pict:pict still/image.qtif:qtif \
        rpza/described.rpza:rpza mac/macbinary.bin:mov mac/applesingle.as:mov; do
        cp "$SAMPLES/${case%:*}" file
        expect_equal "$(probed_as file | cut -d , -f 1)" "${case#*:}"
    done
}

test_containers_keep_our_codecs() {
    local case
    for case in rpza/opcodes.mov:mov rpza/azpr.avi:avi hap/HapM.mov:mov; do
        cp "$SAMPLES/${case%:*}" named.rpza
        expect_equal "$(probed_as named.rpza | cut -d , -f 1)" "${case#*:}"
    done
}

test_mac_files_that_are_no_movies() {
    local file
    echo 'Read me first' >text
    resource_fork 'STR ' text >fork
    macbinary text fork TEXT >binary
    applesingle text fork >single
    appledouble fork >._text
    for file in binary single text; do
        expect_error 'Invalid data' "$FFPROBE" -hide_banner -v verbose "$file"
        ! grep 'mov,' log || fail "$file was taken for a movie"
    done
}

test_a_movie_that_starts_like_a_wrapper() {
    local size
    # These sizes of a first atom are AppleSingle's magic number and a plausible MacBinary name length.
    for size in 0x51600 0x10000; do
        { be32 "$size" && printf free && zeros $((size - 8)); } >padded.mov
        ff -i "$SAMPLES/rpza/opcodes.mov" -c copy -movflags empty_moov+default_base_moof -f mov - >>padded.mov
        expect_equal "$(picture_sums -i padded.mov)" "$(picture_sums -i "$SAMPLES/rpza/opcodes.mov")"
    done
}

test_probetest() {
    local format size
    need_config H2O_DEMUXER HEPTAFON_DEMUXER HPZ_DEMUXER PICT_DEMUXER QTIF_DEMUXER RPZA_DEMUXER
    ! is_sanitized || skip "probetest's own random numbers overflow"
    make_in "$BUILD" -s tools/probetest
    for format in "${OURS[@]}"; do
        # The time grows with the size, and only Heptafon, which has no header, is judged by a run of sectors.
        [[ $format == heptafon ]] && size=16385 || size=4097
        LD_LIBRARY_PATH=$BUILD_DIR/libavformat:$BUILD_DIR/libavcodec:$BUILD_DIR/libavutil:$BUILD_DIR/libswresample \
            "$BUILD_DIR/tools/probetest" -f "$format" "${PROBE_TRIES:-32}" "$size"
    done
}

test_silence() {
    local size byte
    for size in 512 4096 2000000; do
        for byte in '\000' '\200' '\377'; do
            head -c "$size" /dev/zero | tr '\0' "$byte" >silence
            expect_unclaimed silence "$size bytes of $byte"
        done
    done
}

test_raw_pcm() {
    local source format volume
    need_config LAVFI_INDEV SINE_FILTER ANOISESRC_FILTER VOLUME_FILTER PCM_F32LE_MUXER
    for source in sine=f=440 sine=f=62.5:r=32000 anoisesrc=c=white:seed=1 anoisesrc=c=brown:seed=1; do
        for volume in 1 0.01 0.0003; do
            ff -f lavfi -i "$source:d=1,volume=$volume" -f u8 u8 -ac 2 -f s16le s16le -f f32le f32le
            for format in u8 s16le f32le; do
                expect_unclaimed "$format" "$source at volume $volume in $format"
            done
        done
    done
}

test_a_file_from_every_muxer() {
    local muxer written=0
    make_clip
    # Devices have a second letter among their flags.
    for muxer in $(ff -muxers | sed -En 's/^  E  +([a-z0-9_]+).*/\1/p' | grep -Ev "$PASSED_OVER"); do
        mux "$muxer" || continue
        expect_unclaimed out "a file of the muxer $muxer"
        written=$((written + 1))
    done
    ((written >= 15)) || fail "only $written muxers wrote a file"
}

run_tests "$@"
