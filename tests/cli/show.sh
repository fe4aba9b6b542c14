#!/usr/bin/env bash
# The commands of doc/show.md, as they are written there, give what the page promises.
# SHOW_FFMPEG names another ffmpeg for the page's commands, such as an installed one.
. "$(dirname "$0")/lib.sh"
. "$(dirname "$0")/manual-lib.sh"

PAGE=$ROOT/doc/show.md

# example TEXT: the commands of the page's example that holds the text.
example() { commands_of "$PAGE" | awk -v RS= -v text="$1" 'index($0, text) { print; found = 1; exit } END { exit !found }'; }

# run_page COMMANDS: they may print no warning.
run_page() {
    need_config {ZSCALE,DRAWTEXT,XFADE,BWDIF}_FILTER LIBX264
    mkdir -p bin
    printf '#!/usr/bin/env bash\nexec %q -y -v warning "$@"\n' "${SHOW_FFMPEG:-$FFMPEG}" >bin/ffmpeg
    chmod +x bin/ffmpeg
    PATH=$PWD/bin:$PATH PARALLEL_HOME=$PWD expect_silence bash -e -c "$1"
}

# conform [ROW]: source.mp4, after the filter of the table's row that starts with that word.
conform() {
    local command filter=''
    command=$(example show.mov)
    # shellcheck disable=SC2016 # Markdown
    (($# == 0)) || filter=$(sed -n "s/^| $1[^|]*| "'`\([^`]*\)`.*/\1,/p' "$PAGE" | grep .)
    run_page "${command/-vf \"/-vf \"$filter}"
}

# make_source FILE SOURCE SECONDS OPTION...
make_source() {
    need_config LIBX264 ZSCALE_FILTER
    ff -f lavfi -i "$2" -f lavfi -i sine=r=44100 -t "$3" -c:v libx264 -preset veryfast -crf 10 -c:a aac "${@:4}" "$1"
}

# expect_pixel FILE X Y 'R G B A' [FRAME]: within 4 code values.
expect_pixel() {
    local actual
    actual=$(ff -ideal 1 -i "$1" -vf "trim=start_frame=${5:-0},format=rgba,crop=1:1:$2:$3" -frames:v 1 -f rawvideo - |
        od -An -tu1 | xargs)
    awk -v a="$actual" -v e="$4" 'BEGIN { split(e, expected)
        if (split(a, actual) != 4) exit 1
        for (i in actual) if ((actual[i] - expected[i]) ^ 2 > 16) exit 1 }' || fail "$2,$3 is '$actual', not '$4'"
}

video_of() { probe -select_streams v -count_packets -show_entries "stream=$2" "$1"; }
packet_sums() { ff -i "$1" -map 0:v -c copy -f framemd5 - | sed -n 's/^0,.* //p'; }

ORANGE=color=0xC06020:s=320x180:r=25,format=rgb24
TO_BT709=(-vf scale=out_color_matrix=bt709 -pix_fmt yuv420p)

test_page_is_short() { expect_at_least 899 "$(wc -w <"$PAGE")" 'the limit against the words'; }

test_turned_phone_clip_gets_bars_rate_and_audio() {
    make_source upright.mp4 "$ORANGE" 0.4 "${TO_BT709[@]}"
    ff -display_rotation 90 -i upright.mp4 -c copy source.mp4
    conform
    expect_equal "$(video_of show.mov profile,width,height,sample_aspect_ratio,r_frame_rate,nb_read_packets)" \
        'Hap Q,1920,1080,1:1,30/1,12'
    expect_equal "$(probe -select_streams a -show_entries stream=codec_name,sample_rate,channels show.mov)" \
        pcm_s16le,48000,2
    expect_pixel show.mov 650 540 '0 0 0 255'
    expect_pixel show.mov 662 540 '192 96 32 255'
}

test_interlaced_anamorphic_broadcast_fills_the_screen() {
    make_source source.mp4 "${ORANGE/320x180/720x576}" 0.12 -vf setsar=64/45,setfield=tff -flags +ildct -pix_fmt yuv420p
    conform Interlaced
    expect_pixel show.mov 2 2 '192 96 32 255'
    expect_pixel show.mov 1917 1077 '192 96 32 255'
}

test_untagged_hd_gets_its_colours() {
    make_source source.mp4 "${ORANGE/320x180/1280x720}" 0.04 \
        -vf scale=out_color_matrix=bt709,format=yuv420p,setparams=colorspace=unknown
    conform HD\ that
    expect_pixel show.mov 960 540 '192 96 32 255'
}

test_hdr_is_tone_mapped() {
    local linear=format=gbrpf32le,zscale=tin=bt709:pin=bt709:t=linear:p=bt2020
    make_source source.mp4 "$ORANGE" 0.04 -vf "$linear,zscale=t=arib-std-b67:npl=203:m=bt2020nc:r=tv,format=yuv420p10"
    conform HDR
    expect_pixel show.mov 960 540 '192 96 32 255'
}

test_linear_render_gets_its_curve() {
    need_config ZSCALE_FILTER
    ff -f lavfi -i "$ORANGE,format=gbrpf32le,zscale=tin=iec61966-2-1:pin=bt709:t=linear:p=bt709" -frames:v 1 \
        -c:v exr -f rawvideo source.mp4
    conform Linear
    expect_pixel show.mov 960 540 '192 96 32 255'
}

# The clip brightens steadily, so a plain loop would jump by 200 code values.
test_loop_has_no_seam() {
    make_source ten-seconds.mp4 'nullsrc=s=64x48:r=30,format=gray,geq=lum=20+20*T' 10 -pix_fmt yuv420p
    run_page "$(example loop.mov)"
    ff -stream_loop 1 -i loop.mov -vf format=gray,crop=1:1:8:8 -f rawvideo twice
    expect_equal "$(size_of twice)" 540
    od -An -v -tu1 -w1 twice | awk 'NR > 1 && ($1 - last) ^ 2 > 100 { exit 1 } { last = $1 }'
}

test_title_is_white_on_clear_and_fades_in() {
    local opaque
    run_page "$(example title.mov)"
    expect_equal "$(video_of title.mov profile,nb_read_packets)" 'Hap Alpha,90'
    expect_pixel title.mov 100 100 '255 255 255 0' 60
    opaque=$(ff -ss 2 -i title.mov -frames:v 1 -vf alphaextract -f rawvideo - | LC_ALL=C tr -dc '\377' | wc -c)
    ((opaque > 10000 && opaque < 100000)) || fail "$opaque pixels are opaque"
    expect_equal "$(ff -i title.mov -frames:v 1 -vf alphaextract -f rawvideo - | tr -d '\000' | wc -c)" 0
    expect_equal "$(ff -ss 2 -i title.mov -frames:v 1 -pix_fmt rgb24 -f rawvideo - | LC_ALL=C tr -d '\377' | wc -c)" 0
}

test_rate_limit_holds_fifty_megabytes_a_second() {
    local largest
    make_source source.mp4 'testsrc2=s=1920x1080:r=30,noise=alls=20:allf=t' 0.06 -preset ultrafast "${TO_BT709[@]}"
    run_page "$(example limited.mov)"
    largest=$(probe -select_streams v -show_entries packet=size limited.mov | sort -n | tail -n 1)
    ((largest * 30 <= 50000000 && largest * 30 > 45000000)) || fail "the largest frame has $largest bytes"
}

test_table_of_rates_is_right() {
    local format bits
    for format in hap:4 hap_r:8 hap_q_alpha:12; do
        bits=${format#*:}
        ff -f lavfi -i color=red@0.5:s=64x64,format=rgba -frames:v 1 -c:v hap -format "${format%:*}" -compressor none out.mov
        expect_equal $(($(probe -show_entries packet=size out.mov) * 8 / 4096)) "$bits"
        grep -F "\`${format%:*}\` | $(awk "BEGIN { r = 1920 * 1080 * 30 * $bits / 8e6
            printf \"%.0f | %.0f | %.0f\", r, 4 * r, 16 * r }") |" "$PAGE"
    done
}

test_recording_survives_a_crash() {
    local command recorder tries
    make_source live.ts testsrc2=s=128x96:r=30 60 -pix_fmt yuv420p
    command=$(example live.ts)
    run_page "${command/-re -i/-t 1 -i}"
    expect_equal "$(probe -v trace recording.mov 2>&1 | sed -n "s/.*type:'\(....\)' parent:'root'.*/\1/p" | xargs)" \
        'ftyp wide mdat moov'
    mv recording.mov whole.mov

    PATH=$PWD/bin:$PATH bash -c "exec $command" 2>/dev/null &
    recorder=$!
    for ((tries = 0; tries < 500; tries++)); do
        [[ $(LC_ALL=C grep -aso moof recording.mov | wc -l) -lt 40 ]] || break
        sleep 0.1
    done
    kill -KILL $recorder
    ! wait $recorder || fail 'the recording ended by itself'
    run_page "$(example rescued.mov)"
    expect_equal "$(packet_sums rescued.mov | sed -n 1,25p)" "$(packet_sums whole.mov | sed -n 1,25p)"
}

test_folder_of_clips() {
    local name
    need_command parallel
    mkdir clips
    for name in 'first one.mp4' "it's; \$2.mkv"; do make_source "clips/$name" "$ORANGE" 0.2 "${TO_BT709[@]}"; done
    run_page "$(example 'clips/*')"
    for name in 'first one' "it's; \$2"; do expect_pixel "hap/$name.mov" 8 8 '192 96 32 255'; done
}

# The source has a variable rate and B-frames, and no part starts at a keyframe.
test_joined_parts_are_the_packets_of_a_single_run() {
    need_command parallel
    make_source long.mp4 'testsrc=s=32x24:r=24000/1001,select=mod(n\,7)*mod(n\,11)' 150 -fps_mode vfr -g 97 \
        -pix_fmt yuv420p
    run_page "$(example part-)"
    run_page 'ffmpeg -nostdin -i long.mp4 -vf fps=30 -c:v hap -format hap_q -c:a pcm_s16le single.mov'
    diff <(ff -i long.mov -map 0:v -c copy -f framemd5 -) <(ff -i single.mov -map 0:v -c copy -f framemd5 -)
    expect_at_least "$(video_of long.mov nb_read_packets)" 4490 frames
    expect_equal "$(ff -i long.mov -vn -f md5 -)" "$(ff -i single.mov -vn -f md5 -)"
}

test_screens_overlap_and_the_first_has_the_audio() {
    ff -f lavfi -i testsrc2=s=3600x1080:d=0.08 -f lavfi -i sine=d=0.08 -c:v hap -preset ultrafast -c:a pcm_s16le wall.mov
    run_page "$(example hap_crop)"
    expect_equal "$(picture_sums -i left.mov)" "$(picture_sums -i wall.mov -vf crop=1920:1080:0:0)"
    expect_equal "$(picture_sums -i right.mov)" "$(picture_sums -i wall.mov -vf crop=1920:1080:1680:0)"
    expect_equal "$(probe -show_entries format=nb_streams left.mov) $(probe -show_entries format=nb_streams right.mov)" '2 1'
}

test_the_check_names_the_bad_clips_of_a_folder() {
    mkdir hap
    ff -f lavfi -i testsrc2=s=64x64:d=0.2 -c:v hap 'hap/good clip.mov'
    run_page "$(example hap_check)" >report
    ff -i 'hap/good clip.mov' -c copy -tag:v HapY 'hap/wrong tag.mov'
    run_page "{ $(example hap_check); } 2>messages" >>report
    expect_equal "$(<report)" 'FAILED: hap/wrong tag.mov'
}

run_tests "$@"
