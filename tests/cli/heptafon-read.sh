#!/usr/bin/env bash
# Reading Heptafon: probing, rates, seeking, pipes and damage.
. "$(dirname "$0")/lib.sh"
. "$(dirname "$0")/strict-lib.sh"

MODES=$SAMPLES/heptafon/all-modes.hep
MUSIC=$SAMPLES/heptafon/written-by-0.1.hep
DECODED_SECTOR=$((563 * 4))

decode() { ff "$@" -f s16le -; }
format_of() { probe -show_entries format=format_name "$1" 2>/dev/null || echo none; }
expect_unclaimed() { [[ $(format_of "$1") != heptafon ]] || fail "$1 was taken for Heptafon"; }
sectors() { dd if="$1" bs="${4:-512}" skip="$2" count="$3" status=none; }

# The 24 sectors of MUSIC, ten times.
make_long() { for _ in {1..10}; do cat "$MUSIC"; done >long.hep; }

test_stream_parameters() {
    expect_equal "$(probe -show_entries stream=codec_name,sample_fmt,sample_rate,channels,duration_ts "$MODES")" \
        heptafon,s16,32000,2,13512
    expect_equal "$(probe -sample_rate 13512 -show_entries stream=sample_rate,duration "$MODES")" 13512,1.000000
    expect_error 'out of range' ff -sample_rate 0 -i "$MODES" -f null -
}

test_packets_are_short_unless_ffmpeg_only_decodes() {
    make_long
    expect_equal "$(probe -show_entries packet=size long.hep | sort -u)" 2048
    expect_equal "$(probe -sample_rate 8000 -show_entries packet=size long.hep | sort -u)" 512
    expect_equal "$(probe -packet_sectors 200 -show_entries packet=pts long.hep | xargs)" '0 112600'
    expect_message ' 2 packets read' ff -v verbose -i long.hep -f null -
    expect_message ' 60 packets read' ff -v verbose -readrate 1000 -i long.hep -f null -
}

# sector_of PART: where it starts in long.hep, within MUSIC's 24 sectors.
sector_of() {
    local sector
    for sector in {0..23}; do
        ! cmp -s -i "0:$((sector * 512))" -n "$(size_of "$1")" "$1" long.hep || echo "$sector"
    done
}

test_a_copy_cuts_within_a_tenth_of_a_second() {
    local cut start end
    make_long
    ff -i long.hep -ss 1.7 -t 0.4 -c copy after.hep
    ff -ss 1.7 -i long.hep -t 0.4 -c copy before.hep
    # A tenth of a second is 5.7 sectors, and the cut is from sector 96.6 to 119.4.
    for cut in after.hep before.hep; do
        start=$((($(sector_of $cut) + 12) % 24 + 84))
        ((start >= 91 && start <= 102)) || fail "$cut starts at sector $start"
        end=$((start + $(size_of $cut) / 512))
        ((end >= 114 && end <= 125)) || fail "$cut ends at sector $end"
    done
}

test_found_under_any_name() {
    local name
    for name in song SONG.HEP song.wav song.mp3 song.raw song.sw song.png; do
        cp "$MUSIC" "$name"
        expect_equal "$(format_of "$name")" heptafon
    done
    sectors "$MUSIC" 0 1 >one.bin
    expect_equal "$(format_of one.bin)" heptafon
    cp "$SAMPLES/heptafon/overflow.hep" ODD.HEP
    expect_silence ff -v warning -i ODD.HEP -f null -
}

test_found_when_silent_or_damaged() {
    head -c 20000 /dev/zero | ff -f s16le -ar 32000 -ch_layout stereo -i - -f heptafon silence.bin
    expect_equal "$(format_of silence.bin)" heptafon
    cat "$MUSIC" >damaged.bin
    poke damaged.bin 20 ffffffff
    expect_equal "$(format_of damaged.bin)" heptafon
}

test_application_bytes_are_ignored() {
    local bytes sector
    # The first two start an ID3 tag and an Ogg page.
    for bytes in 4944330300000000 4f67675300ff0000 0123456789abcdef; do
        cat "$MUSIC" >tagged.hep
        for sector in {0..23}; do poke tagged.hep $((sector * 512)) "$bytes"; done
        decode -xerror -i tagged.hep >tagged.raw
        expect_same_file tagged.raw <(decode -i "$MUSIC")
    done
    mv tagged.hep tagged.bin
    expect_equal "$(format_of tagged.bin)" heptafon
}

test_other_data_is_not_claimed() {
    local source format
    need_config LAVFI_INDEV
    head -c 100000 /dev/zero >zeros
    expect_unclaimed zeros
    tr '\0' '\200' <zeros >grey
    expect_unclaimed grey
    for source in sine=125:r=32000 anoisesrc=a=0.0001:seed=1 anoisesrc=c=brown:seed=1; do
        for format in u8 s16le f32le; do
            ff -f lavfi -i "$source" -t 1 -f "$format" pcm
            expect_unclaimed pcm
        done
    done
    # Rows as long as a sector, with a black border where its zeros would be.
    ff -f lavfi -i color=0x808080:s=490x64 -vf format=gray,pad=512:64:22:0 -frames:v 1 -f rawvideo picture
    expect_unclaimed picture
    for format in wav flac adts; do
        ff -f lavfi -i sine -t 1 -f "$format" misnamed.hep
        expect_unclaimed misnamed.hep
    done
}

test_seeking_is_exact() {
    local sample
    make_long
    decode -i long.hep >all.raw
    for sample in 4 560 564 2252 36032 100000 135116; do
        tail -c +$((sample * 4 + 1)) all.raw >expected.raw
        decode -ss $((sample * 125 / 4))us -i long.hep >file.raw
        expect_same_file expected.raw file.raw
        decode -ss $((sample * 125 / 4))us -i - < <(cat long.hep) >pipe.raw
        expect_same_file expected.raw pipe.raw
    done
    decode -ss 100 -i long.hep >beyond.raw
    expect_equal "$(size_of beyond.raw)" 0
}

test_file_over_4_gib() {
    local skipped=$((9 * 1024 * 1024))
    dd if="$MUSIC" of=huge.hep bs=512 seek=$skipped status=none
    expect_equal "$(probe -show_entries stream=duration_ts huge.hep)" $(((skipped + 24) * 563))
    decode -i "$MUSIC" >expected.raw
    decode -ss $((skipped * 563 * 125 / 4))us -i huge.hep >tail.raw
    expect_same_file expected.raw tail.raw
}

test_pipe_in_odd_pieces() {
    make_long
    decode -i long.hep >file.raw
    dd if=long.hep bs=777 status=none | decode -i - >pipe.raw
    expect_same_file file.raw pipe.raw
}

test_live_pipe_is_not_held_back() {
    mkfifo live
    : >out.raw
    ff -i live -flush_packets 1 -f s16le out.raw &
    {
        head -c $((5 * 512 + 100)) "$MUSIC"
        for _ in {1..300}; do
            (($(size_of out.raw) < 5 * DECODED_SECTOR)) || break
            sleep 0.1
        done
        size_of out.raw >delivered
    } >live
    wait
    expect_equal "$(<delivered)" $((5 * DECODED_SECTOR))
}

test_partial_sector() {
    head -c $((10 * 512 + 300)) "$MUSIC" >cut.hep
    expect_message 'partial sector at byte 5120: 300 of 512' ff -v warning -i cut.hep -f s16le cut.raw
    decode -i "$MUSIC" >all.raw
    cmp cut.raw <(sectors all.raw 0 10 $DECODED_SECTOR)
    expect_equal "$(probe -show_entries stream=duration_ts cut.hep)" 5630
    expect_error 'partial sector' ff -v warning -xerror -i cut.hep -f null -
    expect_strict_clients_agree cut.hep 2>log
    expect_message 'Dropping a partial sector' ff -v warning -i cut.hep -c copy copy.hep
    cmp copy.hep <(sectors "$MUSIC" 0 10)
}

test_file_without_a_whole_sector() {
    head -c 511 "$MUSIC" >short.hep
    expect_message 'partial sector at byte 0' ff -v warning -i short.hep -f s16le short.raw
    : >empty.hep
    ff -f heptafon -i empty.hep -f s16le empty.raw
    expect_equal "$(cat short.raw empty.raw | wc -c)" 0
}

test_damage_stays_in_its_sector() {
    cat "$MUSIC" >bad.hep
    head -c 512 /dev/zero | tr '\0' '\377' | dd of=bad.hep bs=512 seek=7 conv=notrunc status=none
    expect_message '1 damaged sector.*byte 3584 of the file' ff -i bad.hep -f s16le bad.raw
    decode -i "$MUSIC" >good.raw
    cmp <(sectors good.raw 0 7 $DECODED_SECTOR) <(sectors bad.raw 0 7 $DECODED_SECTOR)
    cmp <(sectors good.raw 8 99 $DECODED_SECTOR) <(sectors bad.raw 8 99 $DECODED_SECTOR)
    expect_error 'damaged sector' ff -xerror -i bad.hep -f null -
    expect_strict_clients_agree bad.hep 2>log
}

test_reserved_bits_are_ignored() {
    cat "$MUSIC" >reserved.hep
    poke reserved.hep $((512 + 20)) "$(printf %02x $((0x$(peek "$MUSIC" $((512 + 20)) 1) | 0xfc)))" ff
    expect_silence ff -xerror -i reserved.hep -f s16le reserved.raw
    cmp reserved.raw <(decode -i "$MUSIC")
    expect_error 'damaged sector.*byte 512' ff -xerror -err_detect bitstream -i reserved.hep -f null -
}

run_tests "$@"
