#!/usr/bin/env bash
# Writing OggUVS: headers, rates, audio, copying and pipes.
. "$(dirname "$0")/uvs-lib.sh"

# page_times FILE: for each data page of make_movie's file that ends a packet, its time in microseconds and its flags.
page_times() {
    od -An -v -tu1 -w1 "$1" | awk '
        { byte[NR - 1] = $1 }
        END {
            for (pos = 0; pos < NR; pos = end) {
                end = pos + 27 + byte[pos + 26]
                for (i = 0; i < byte[pos + 26]; i++) end += byte[pos + 27 + i]
                granule = byte[pos + 6] + 256 * byte[pos + 7] + 65536 * byte[pos + 8]
                if (granule && byte[pos + 13] != 255)
                    printf "%d %d\n", granule * 1e6 / (byte[pos + 14] ? 44100 : 25), byte[pos + 5]
            }
        }'
}

test_samples_encode_again_and_copy() {
    local sample output
    for sample in "$UVS"/*.ogv; do
        ff -i "$sample" -an -c:v uvs late.ogv -an -c:v uvs -revision early early.ogv -c copy copy.ogv
        frames -i "$sample" | cut -d, -f5- >expected
        for output in late.ogv early.ogv copy.ogv; do
            expect_equal "$(frames -xerror -i "$output" | cut -d, -f5-)" "$(<expected)"
        done
    done
}

# The samples were written by another program, from the specification.
test_predefined_layouts_match_the_samples() {
    local name revision size
    for name in yv12-odd:early:44 yuy2:early:44 rgb24-rows-of-4:early:44 late-uyvy:late:48 late-argbdib:late:48; do
        IFS=: read -r name revision size <<<"$name"
        ff -i "$UVS/$name.ogv" -c:v uvs -revision "$revision" -bitexact encoded.ogv -c copy -bitexact copied.ogv
        expect_equal "$(peek encoded.ogv 28 $((size - 16)))" "$(peek "$UVS/$name.ogv" 28 $((size - 16)))"
        expect_equal "$(peek encoded.ogv $((size + 12)) 16)" "00000001$(peek "$UVS/$name.ogv" $((size + 16)) 12)"
        expect_equal "$(peek encoded.ogv $(($(page_at encoded.ogv 2) - 60)) 60)" \
            "$(peek copied.ogv $(($(page_at copied.ogv 2) - 60)) 60)"
    done
}

test_other_formats_have_no_layout_id() {
    make_uvs out.ogv 16x16 25 0.04 -pix_fmt yuva420p
    expect_equal "$(peek out.ogv 72 4)" 00000000
    make_uvs out.ogv 16x16 25 0.04 -pix_fmt uyvy422 -revision early
    expect_equal "$(peek out.ogv 68 4)" 00000000
    expect_equal "$(stream_entries out.ogv pix_fmt)" uyvy422
}

test_properties_come_back() {
    local revision
    for revision in early late; do
        make_uvs out.ogv 72x48 30000/1001 1 -vf setsar=10/11,setfield=tff -revision $revision -metadata title='Ça va'
        ff -i out.ogv -c copy copy.ogv
        expect_equal "$(stream_entries copy.ogv sample_aspect_ratio,field_order,r_frame_rate,duration)" \
            10:11,tt,30000/1001,1.001000
        expect_equal "$(probe -show_entries stream_tags=title copy.ogv)" 'Ça va'
    done
    ff -i out.ogv -c copy -aspect 3 wide.ogv
    expect_equal "$(stream_entries wide.ogv sample_aspect_ratio)" 2:1
}

test_rate_beyond_the_header() {
    local size
    for size in 32x32 1920x1080; do
        expect_message 'cannot hold the field rate 120000/1001' make_uvs out.ogv $size 60000/1001 0.1 -vf setfield=tff -v warning
        expect_equal "$(stream_entries out.ogv field_order,r_frame_rate,avg_frame_rate)" tt,60000/1001,60000/1001
    done
    expect_error 'cannot hold the field rate 120000/1001.*-revision late' \
        make_uvs out.ogv 32x32 60000/1001 0.1 -vf setfield=tff -revision early
}

test_uneven_times_come_back() {
    make_uvs out.ogv 16x16 25 0.16 -vf 'settb=1/1000,setpts=N*N*17' -fps_mode passthrough -enc_time_base 1/1000
    ff -i out.ogv -c copy copy.ogv
    expect_equal "$(probe -show_entries packet=pts copy.ogv | xargs)" '0 17 68 153'
}

test_what_the_format_cannot_hold() {
    local wide=yuvtestsrc=d=0.04
    expect_error 'AVI cannot hold uvs video' ff -i "$UVS/yv12.ogv" -c copy out.avi
    expect_error 'bottom field first.*fieldorder=tff' make_uvs out.ogv 16x16 25 1 -vf setfield=bff
    make_uvs out.ogv 16x16 25 1 -vf setfield=bff,fieldorder=tff -pix_fmt yuv422p
    expect_error 'limit is 65535 a side' ff -f lavfi -i "$wide:s=65536x2,format=yuv444p" -c:v uvs out.ogv
    ff -f lavfi -i "$wide:s=65535x2,format=yuv444p" -c:v uvs out.ogv
    expect_equal "$(frames -i out.ogv)" "$(frames -f lavfi -i "$wide:s=65535x2,format=yuv444p")"
}

COLOR_ENTRIES=color_range,color_space,color_transfer,color_primaries,chroma_location

test_colours_survive_reading_and_copying() {
    local file source=testsrc=s=64x48:d=0.2,scale=out_range=pc:out_color_matrix=bt709,format=yuv420p
    source+=,setparams=colorspace=bt709:color_primaries=bt2020:color_trc=smpte240m:chroma_location=topleft
    expect_silence ff -v warning -f lavfi -i "$source" -c:v uvs late.ogv
    ff -i late.ogv -c copy copy.ogv -c:v uvs -revision early early.ogv -c copy -map_metadata -1 bare.ogv
    for file in late.ogv copy.ogv early.ogv bare.ogv "$UVS/written-by-0.3-colors.ogv"; do
        expect_equal "$(stream_entries "$file" $COLOR_ENTRIES)" pc,bt709,smpte240m,bt2020,topleft
    done
    expect_equal "$(picture_sums -i copy.ogv -pix_fmt rgb24)" "$(picture_sums -f lavfi -i "$source" -pix_fmt rgb24)"
}

test_a_conversion_leaves_no_stale_colour_comment() {
    ff -i "$UVS/written-by-0.3-colors.ogv" -vf scale=out_range=tv:out_color_matrix=bt470 -c:v uvs converted.ogv
    expect_equal "$(stream_entries converted.ogv color_range,color_space)" tv,bt470bg
    ! probe -show_entries stream_tags -of default converted.ogv | grep -i color || fail 'a comment became a tag'
}

test_untagged_video_stays_untagged() {
    local file
    ff -i "$UVS/yv12.ogv" -c copy copy.ogv -c:v uvs again.ogv
    for file in "$UVS/yv12.ogv" copy.ogv again.ogv; do
        expect_equal "$(stream_entries "$file" $COLOR_ENTRIES)" unknown,unknown,unknown,unknown,unspecified
    done
}

test_pages_are_in_order_of_time() {
    local seconds
    for seconds in 0.3 1 2; do
        make_movie out.ogv 32x24 1 $seconds -bitexact -fflags +bitexact
        page_times out.ogv >pages
        sort -nsc pages
        expect_equal "$(grep -c ' 4$' pages)" 2
    done
}

test_oggz_finds_no_fault() {
    need_command oggz-validate
    make_movie flac.ogv 320x240 1 1
    make_movie vorbis.ogv 320x240 1 2 -c:a vorbis -strict experimental -sample_fmt fltp -ac 2 -vf setfield=tff
    make_movie two.ogv 320x240 1 1 -map 0 -map 1 -map 1 -ar:a:1 8000
    make_movie short-audio.ogv 1280x720 1.5 0.2
    make_movie - 1280x720 1.5 0.2 -f ogv >short-audio-piped.ogv
    make_uvs full-pages.ogv 255x255 25 0.1 -pix_fmt gray
    ff -i vorbis.ogv -c copy copy.ogv
    for file in *.ogv; do
        expect_silence oggz-validate "$file"
        expect_silence ff -xerror -i "$file" -map 0 -f null -
    done
}

test_pipe_keeps_audio_in_sync() {
    make_movie in.nut 320x240 2 2 -c:v rawvideo -c:a pcm_s16le
    ff -i in.nut -c:v uvs -c:a flac -f ogv - | ff -i - -c copy -f ogv - | ff -xerror -i - -af asetnsamples -f framecrc out
    ff -i in.nut -af asetnsamples -enc_time_base:v 1/25 -f framecrc expected
    expect_equal "$(grep -v '^#' out)" "$(grep -v '^#' expected)"
}

test_late_audio_stays_late() {
    make_movie out.ogv 32x24 2 1 -af asetpts=PTS+22050
    expect_equal "$(probe -show_entries stream=start_time,duration out.ogv | xargs)" '0.000000,2.000000 0.500000,1.000000'
}

test_video_is_not_held_after_audio_ends() {
    MALLOC_ARENA_MAX=1 capped ff -filter_threads 1 -f lavfi -i color=s=1920x1080:d=8 -f lavfi -i sine=d=0.2 \
        -threads 1 -c:v uvs -c:a flac -max_interleave_delta 100000 -f ogv - >/dev/null
}

test_audio_that_ends_long_before_the_picture_is_whole() {
    make_movie file.ogv 1280x720 1.5 0.2
    make_movie - 1280x720 1.5 0.2 -f ogv >piped.ogv
    expect_equal "$(ff -xerror -i file.ogv -f s16le - | wc -c)" 17640
    expect_equal "$(ff -xerror -i piped.ogv -f s16le - | cksum)" "$(ff -i file.ogv -f s16le - | cksum)"
}

test_full_disk() {
    [[ -w /dev/full ]] || skip 'there is no /dev/full'
    expect_error 'No space left' make_movie /dev/full 64x48 1 1 -f ogv
}

test_other_ogg_files_are_paged_as_before() {
    ff -f lavfi -i sine=d=3 -c:a flac out.ogg
    expect_equal "$(LC_ALL=C grep -Uao OggS out.ogg | wc -l)" 5
}

test_cut_copy_starts_its_audio_with_one_time() {
    local pts dts
    make_movie in.ogv 32x16 1 1
    ff -ss 0.5 -i in.ogv -c copy cut.ogv
    expect_silence probe -v warning -select_streams a -show_entries packet=pts,dts -o packets cut.ogv
    IFS=, read -r pts dts <packets
    ((pts < 0)) || fail "the audio starts at $pts"
    expect_equal "$dts" "$pts"
}

test_cut_copy_has_no_negative_granule_position() {
    local page
    need_config LIBOPUS_ENCODER
    ff -f lavfi -i testsrc=s=32x16:r=1/5:d=15,format=yuv420p -f lavfi -i anoisesrc=d=15:seed=1 -c:v uvs -c:a libopus in.ogv
    ff -ss 9.5 -i in.ogv -c copy cut.ogv
    for page in {0..15}; do
        [[ $(peek cut.ogv $(($(page_at cut.ogv "$page") + 6)) 8) =~ ^(f{16}|.{14}00)$ ]] || fail "page $page has one"
    done
    expect_at_least "$(ff -xerror -i cut.ogv -vn -f s16le - | wc -c)" $((5 * 48000 * 2)) 'bytes of audio'
}

run_tests "$@"
