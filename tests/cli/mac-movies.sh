#!/usr/bin/env bash
# QuickTime movies in MacBinary and AppleSingle, and with a resource fork beside them.
. "$(dirname "$0")/lib.sh"
. "$(dirname "$0")/strict-lib.sh"
. "$(dirname "$0")/wrappers-lib.sh"

# make_movie CODEC [OPTION...]: flat.mov with audio, and its "data" and "fork".
make_movie() {
    need_config LAVFI_INDEV TESTSRC2_FILTER SINE_FILTER "${1^^}_ENCODER"
    ff -f lavfi -i testsrc2=s=96x64:r=10:d=2 -f lavfi -i sine=r=22050:d=2 -c:v "$@" -c:a pcm_u8 flat.mov
    split_movie flat.mov
}

# contents FILE [INPUT_OPTION...]: every decoded frame, with its time.
contents() { ff -xerror "${@:2}" -i "$1" -map 0 -f framemd5 - | md5sum; }

expect_like_flat() {
    local entries=format=format_name,duration:stream=codec_name,duration,nb_frames
    expect_equal "$(contents "$1")" "$(contents flat.mov)"
    expect_equal "$(contents "$1" -ss 1.3)" "$(contents flat.mov -ss 1.3)"
    expect_equal "$(probe -show_entries "$entries" "$1")" "$(probe -show_entries "$entries" flat.mov)"
}

expect_flat_copy() {
    ff -xerror -i "$1" -map 0 -c copy copy.mov
    expect_equal "$(contents copy.mov)" "$(contents flat.mov)"
}

# drop_atoms: "data" loses its ftyp, wide and mdat headers, and "fork" its offsets' share of them.
drop_atoms() {
    local start table entry
    start=$(($(atom_offset data mdat) + 8))
    tail -c "+$((start + 1))" data >samples && mv samples data
    while IFS=: read -r table _; do
        for ((entry = 0; entry < 16#$(peek moov $((table + 8)) 4); entry++)); do
            poke moov $((table + 12 + 4 * entry)) "$(big_endian 4 $((16#$(peek moov $((table + 12 + 4 * entry)) 4) - start)))"
        done
    done < <(LC_ALL=C grep -abo stco moov)
    resource_fork moov moov >fork
}

test_wrappers_open_like_a_flat_movie() {
    local file
    make_movie rpza
    macbinary data fork >binary
    applesingle data fork >single.txt
    macbinary flat.mov /dev/null >flattened.mov
    macbinary data fork TEXT >mistyped
    for file in binary single.txt flattened.mov mistyped; do
        expect_like_flat "$file"
        expect_flat_copy "$file"
    done
    expect_strict_clients_agree binary
}

test_each_name_of_a_fork() {
    local name
    make_movie rpza
    mkdir -p 'old disc'/.{AppleDouble,rsrc}
    mv data 'old disc/A Movie'
    for name in '._A Movie' '.AppleDouble/A Movie' 'A Movie.rsrc' '.rsrc/A Movie' 'A Movie.qtr'; do
        appledouble fork >"old disc/$name"
        expect_message "Using the moov atom .* 'old disc/$name'" ff -v info -i 'old disc/A Movie' -f null -
        expect_like_flat 'old disc/A Movie'
        rm "old disc/$name"
    done
    cp fork 'old disc/A Movie.rsrc'
    expect_flat_copy 'old disc/A Movie'
    (cd 'old disc' && ff -i 'file:A Movie' -f null -)
}

test_quicktime_for_windows_changes_the_extension() {
    make_movie rpza
    cp data CLIP.MOV
    cp fork CLIP.QTR
    expect_flat_copy CLIP.MOV
    head -c 5000 /dev/zero | tr '\0' x >CLIP.DOC
    expect_error 'Invalid data' ff -i CLIP.DOC -f null -
}

test_a_finder_zip_at_any_depth() {
    local folder
    make_movie rpza
    for folder in . Movies 'Old/Disc 2/Movies'; do
        mkdir -p "top/$folder" "top/__MACOSX/$folder"
        cp data "top/$folder/Clip"
        appledouble fork >"top/__MACOSX/$folder/._Clip"
        expect_flat_copy "top/$folder/Clip"
        expect_equal "$(cd "top/$folder" && contents Clip)" "$(contents flat.mov)"
        rm -r top
    done
}

test_archives_name_a_program_that_unpacks_them() {
    local file
    expect_error 'BinHex file.*unar' ff -i "$SAMPLES/mac/binhex.hqx" -f null -
    expect_error 'BinHex file' ff -i - -f null - < <(printf 'Subject: a movie\n\n' && cat "$SAMPLES/mac/binhex.hqx")
    { printf 'SIT!' && be16 1 && be32 2022 && printf rLau && zeros 2008; } >classic
    { printf 'StuffIt (c)1997-2002 Aladdin Systems' && zeros 2000; } >five.sit
    macbinary classic /dev/null 'SIT!' >wrapped.bin
    for file in classic five.sit wrapped.bin; do expect_error 'StuffIt file.*unar' ff -i "$file" -f null -; done
}

test_data_forks_without_atoms_in_any_codec() {
    local codec
    for codec in rpza mjpeg png mpeg4 hap; do
        make_movie "$codec"
        drop_atoms
        cp fork data.rsrc
        expect_like_flat data
        applesingle data fork >single
        expect_like_flat single
    done
}

test_mdat_of_size_zero() {
    make_movie rpza
    poke data "$(atom_offset data mdat)" 00000000
    macbinary data fork >binary
    expect_like_flat binary
    cat data moov >appended.mov
    expect_like_flat appended.mov
    expect_flat_copy appended.mov
    macbinary appended.mov /dev/null >binary
    expect_like_flat binary
}

test_wrapped_fragments() {
    # FFmpeg's muxer overflows if a fragment ends before each track has begun.
    make_movie rpza -movflags empty_moov -frag_duration 300000
    macbinary flat.mov /dev/null >binary
    expect_equal "$(contents binary)" "$(contents flat.mov)"
}

test_hfsutils_writes_macbinary_that_opens() {
    need_command hcopy
    make_movie rpza
    # hfsutils keeps its state in HOME, and takes only version II, which the sample is.
    export HOME=$PWD
    zeros 819200 >disc
    hformat -l Disc disc
    hcopy -m "$SAMPLES/mac/macbinary.bin" :Sample
    hcopy -m :Sample sample
    expect_equal "$(contents sample)" "$(contents "$SAMPLES/mac/applesingle.as")"
    hcopy -r flat.mov :Untyped
    hcopy -m :Untyped untyped
    expect_like_flat untyped
}

test_macutils_writes_macbinary_that_opens() {
    need_command macstream
    make_movie rpza
    macstream -d flat.mov >untyped
    expect_like_flat untyped
    macbinary data fork | macsave -3
    macstream Movie.info >forked
    expect_like_flat forked
}

test_pipes() {
    make_movie rpza
    applesingle data fork >single
    expect_equal "$(contents - < <(cat single))" "$(contents flat.mov)"
    macbinary data fork >binary
    expect_error 'cannot be read from a pipe' ff -i - -f null - < <(cat binary)
    cp fork pipe:0.rsrc
    cp fork ./-.rsrc
    expect_error 'only beside a local file' ff -i - -f null - < <(cat "$SAMPLES/mac/fork-lost.mov")
}

test_a_fork_is_sought_only_when_needed() {
    make_movie rpza
    echo rubbish >flat.mov.rsrc
    ff -i flat.mov -c copy other.avi
    ff -v debug -i flat.mov -i other.avi -f null - 2>log
    ! grep -E 'rsrc|AppleDouble' log || fail "a fork was looked for"
}

test_only_a_regular_file_is_taken_for_a_fork() {
    cp "$SAMPLES/mac/appledouble.mov" "$SAMPLES/mac/appledouble.mov.rsrc" .
    mkfifo ._appledouble.mov
    mkdir -p .AppleDouble/appledouble.mov
    expect_silence timeout -s KILL 60 "$FFMPEG" -nostdin -v warning -i appledouble.mov -f null -
    mv ._appledouble.mov appledouble.mov.rsrc
    expect_error 'moov atom not found' timeout -s KILL 60 "$FFMPEG" -nostdin -i appledouble.mov -f null -
}

test_a_search_that_finds_nothing_is_silent() {
    head -c 5000 /dev/zero | tr '\0' x >unknown
    expect_error 'Invalid data' ff -v info -i unknown -f null -
    ! grep -E 'rsrc|AppleDouble' log || fail "the search was reported"
}

test_mpeg_with_a_movies_type_stays_mpeg() {
    local fork
    need_config MPEGPS_DEMUXER
    cp "$SAMPLES/everyday/mpeg2-mp2.mpg" data
    resource_fork PICT data >preview
    for fork in /dev/null preview; do
        macbinary data "$fork" >binary
        expect_equal "$(probe -show_entries format=format_name binary)" mpeg
    done
}

test_a_flat_movie_is_not_taken_for_macbinary() {
    make_movie rpza
    # The size's second byte is a name's length, and the bytes at 65 are a type.
    { be32 0x00064142 && printf mdat && zeros 57 && printf MooV && zeros $((0x00064142 - 69)) && cat moov; } >odd.mov
    expect_equal "$(probe -show_entries stream=codec_name odd.mov | xargs)" 'rpza pcm_u8'
}

test_lists_of_protocols_and_formats_hold() {
    make_movie rpza
    cp fork data.rsrc
    expect_error 'moov atom not found' ff -protocol_whitelist fd -i fd: -f null - <data
    drop_atoms
    cp fork data.rsrc
    expect_error 'whitelist|Invalid data' ff -v debug -format_whitelist avi -i data -f null -
    ! grep rsrc log || fail "a fork was looked for"
}

test_no_alias_is_followed() {
    local dref atom parent
    make_movie rpza -an
    cp data other
    # The data reference becomes an alias of the file "other" in the same folder.
    dref=$(atom_offset moov dref)
    {
        head -c $((dref + 16)) moov
        be32 178 && printf alis && zeros 134 && be16 1 1 && zeros 16 && be16 2 8 && printf 'x:other\0' && be16 -1 0
        tail -c "+$((dref + 29))" moov
    } >aliased
    for parent in moov trak mdia minf dinf dref; do
        atom=$(atom_offset moov "$parent")
        poke aliased "$atom" "$(big_endian 4 $((16#$(peek moov "$atom" 4) + 166)))"
    done
    cat data aliased >reference.mov
    expect_equal "$(contents reference.mov -enable_drefs 1)" "$(contents flat.mov)"
    resource_fork moov aliased >data.rsrc
    run_logged ff -v info -enable_drefs 1 -i data -f null -
    expect_logged 'Skipped opening external track'
    ! grep "Opening 'other'" log || fail "the alias was followed"
}

test_an_unfinished_recording_is_no_old_movie() {
    make_movie hap
    expect_error 'never finished' ff -i data -f null -
    ! grep -Ei 'fork|rpza' log || fail 'the advice is for old movies'
}

test_a_lost_fork_is_explained() {
    cp "$SAMPLES/mac/fork-lost.mov" lost.mov
    expect_error 'moov atom not found' ff -i lost.mov -f null -
    expect_logged "'._lost.mov', 'lost.mov.rsrc', .*__MACOSX"
    expect_logged '-f rpza -video_size'
    resource_fork PICT lost.mov >lost.mov.rsrc
    expect_error 'has no moov resource' ff -v warning -i lost.mov -f null -
    cp "$SAMPLES/mac/appledouble.mov.rsrc" ._lost.mov
    expect_error 'open the file that it belongs to' ff -i ._lost.mov -f null -
}

test_a_damaged_fork_gives_way_to_an_intact_one() {
    make_movie rpza
    appledouble fork >whole
    head -c 100 whole >._data
    cp fork data.rsrc
    expect_message "'._data' is damaged: the file is cut short" ff -i data -f null -
}

test_cut_wrappers() {
    local file size
    for file in macbinary.bin applesingle.as; do
        for size in 20 60 200 900; do
            head -c "$size" "$SAMPLES/mac/$file" >cut.mov
            expect_error 'cut short|moov atom not found' capped ff -i cut.mov -f null -
        done
    done
    head -c 4000 "$SAMPLES/mac/macbinary.bin" >cut.mov
    expect_error 'damaged: the file is cut short' ff -i cut.mov -f null -

    # With the index first, the frames that are there still come out.
    head -c 3500 "$SAMPLES/mac/applesingle.as" >cut.mov
    expect_message 'has 2468 of the data fork.s 3449 bytes' ff -i cut.mov -f null -
    expect_equal "$(picture_sums -i cut.mov -frames:v 3)" "$(picture_sums -i "$SAMPLES/mac/applesingle.as" -frames:v 3)"
}

test_forged_wrappers() {
    local forgery
    make_movie rpza
    macbinary data fork >binary
    for forgery in '83 7fffffff cut short' '87 ffffffff cut short' '83 00000000 no data fork'; do
        cp binary forged
        poke forged "${forgery:0:2}" "${forgery:3:8}"
        expect_error "${forgery:12}" capped ff -i forged -f null -
    done
    cp binary forged
    poke forged 122 8181 1234
    expect_error 'fails its checksum' ff -err_detect explode -i forged -f null -

    applesingle data fork >forged
    poke forged 42 00000040
    expect_error 'overlap' ff -i forged -f null -

    for forgery in '004 7fffffff map is missing' '264 7fffffff lies outside' '268 7fffffff not a whole atom'; do
        cp fork data.rsrc
        poke data.rsrc $((10#${forgery:0:3})) "${forgery:4:8}"
        expect_error "${forgery:13}" capped ff -i data -f null -
    done
}

test_samples_are_not_read_from_the_other_fork() {
    make_movie rpza -an
    head -c $(($(size_of data) - 300)) data >short
    macbinary short fork >binary
    expect_message 'samples are missing' ff -i binary -f null -
    picture_sums -i binary >got
    picture_sums -i flat.mov -frames:v "$(wc -l <got)" >expected
    expect_same_file got expected
}

run_tests "$@"
