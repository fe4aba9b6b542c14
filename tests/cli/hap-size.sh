#!/usr/bin/env bash
# Smaller Hap files: shrink, rate_limit and hap_repack's effort.
. "$(dirname "$0")/lib.sh"

FORMATS=(hap hap_alpha hap_q hap_q_alpha hap_alpha_only hap_r)

# make_clip FRAMES GRAPH: write in.nut.
make_clip() {
    need_config HAP_ENCODER LAVFI_INDEV GEQ_FILTER
    ff -f lavfi -i "$2" -frames:v "$1" -pix_fmt rgba -c:v rawvideo in.nut
}

# grainy WAVE GRAIN: an expression for a channel with slow waves under noise.
grainy() { echo "'128+90*sin(X/$1)*cos(Y/31)+$2*random(0)'"; }

# photograph SIZE [GRAIN]: a graph. Alpha is clear on the left, opaque on the right and soft between.
photograph() {
    echo "nullsrc=s=$1:r=25,format=gbrap,geq=r=$(grainy 37 "${2:-8}"):g=$(grainy 41 "${2:-8}"):b=$(grainy 53 "${2:-8}")" \
        ":a='clip(8*(X-W/4)+9*random(0),0,255)':threads=1" | tr -d ' '
}

encode() { ff -i in.nut -c:v hap "$@"; }
packet_sizes() { probe -show_entries packet=size "$1"; }
largest_packet() { packet_sizes "$1" | sort -n | tail -n 1; }
packet_sums() { ff -i "$1" -c copy -f framemd5 - | sed -n 's/^0,.* //p'; }

# visible_error FILE FORMAT: the mean squared error of the opaque half, or of the whole matte.
visible_error() {
    local ours=format=rgb24,crop=iw/2:ih:iw/2:0 source=format=rgb24,crop=iw/2:ih:iw/2:0
    [[ $2 != hap_alpha_only ]] || ours=format=gray source=extractplanes=a
    paste <(ff -i "$1" -vf "$ours" -f rawvideo - | od -An -v -tu1 -w1) \
        <(ff -i in.nut -vf "$source" -f rawvideo - | od -An -v -tu1 -w1) |
        awk '{ sum += ($1 - $2) ^ 2 } END { printf "%d\n", 1000 * sum / NR }'
}

test_higher_levels_give_smaller_files_of_the_same_picture() {
    local format level size last error plain_error
    make_clip 1 "$(photograph 256x128)"
    for format in "${FORMATS[@]}"; do
        encode -format "$format" -bsf:v hap_repack=effort=best 0.mov
        last=$(largest_packet 0.mov)
        for level in 50 70 100; do
            encode -format "$format" -shrink "$level" "$level.mov"
            size=$(largest_packet "$level.mov")
            ((size < last)) || fail "$format takes $size bytes at $level, and $last at a lower level"
            last=$size
        done
        encode -format "$format" -shrink 40 40.mov
        plain_error=$(visible_error 0.mov "$format") error=$(visible_error 40.mov "$format")
        ((error < plain_error * 8 / 5)) || fail "$format has an error of $error at 40, and $plain_error at 0"
    done
}

test_bytes_depend_on_neither_threads_nor_cpu() {
    local format
    make_clip 2 "$(photograph 514x510)"
    for format in hap hap_q_alpha hap_r; do
        encode -format "$format" -preset fast -shrink 60 -threads 1 plain.mov
        ff -cpuflags 0 -i in.nut -c:v hap -format "$format" -preset fast -shrink 60 -threads 5 other.mov
        expect_same_file plain.mov other.mov
    done
}

test_any_size_and_chunk_count() {
    local size format
    for size in 1x1 5x3 4x300 301x7; do
        make_clip 2 "$(photograph "$size")"
        for format in "${FORMATS[@]}"; do
            encode -format "$format" -shrink 100 -preset best -chunks 7 out.mov
            expect_equal "$(picture_sums -xerror -i out.mov | wc -l | tr -d ' ')" 2
        done
    done
}

test_stock_reads_the_same_picture() {
    local format
    need_stock
    make_clip 1 "$(photograph 512x320)"
    for format in hap hap_alpha hap_q hap_q_alpha hap_alpha_only; do
        encode -format "$format" -shrink 70 -chunks 2 out.mov
        expect_equal "$(stock_ff -xerror -i out.mov -f md5 -)" "$(ff -i out.mov -f md5 -)"
    done
}

# missed_extremes FILE FILTERS: at how many places the alpha of in.nut is 0 or 255, and that of the file is not.
missed_extremes() {
    paste <(ff -i in.nut -vf extractplanes=a -f rawvideo - | od -An -v -tu1 -w1) \
        <(ff -i "$1" -vf "$2" -f rawvideo - | od -An -v -tu1 -w1) |
        awk '$1 == 0 || $1 == 255 { seen++; missed += $1 != $2 } END { print (seen ? missed : "none seen") }'
}

test_clear_stays_clear_and_opaque_stays_opaque() {
    local format filters
    make_clip 1 "$(photograph 128x64)"
    for format in hap_alpha hap_q_alpha hap_r hap_alpha_only; do
        [[ $format == hap_alpha_only ]] && filters=null || filters=extractplanes=a
        encode -format "$format" -shrink 100 out.mov
        expect_equal "$(missed_extremes out.mov "$filters")" 0
    done
}

# Between endpoints of 255 and 254, a pixel rounds to 255 on a GPU, but FFmpeg's decoder rounds it down.
test_nearly_opaque_neighbours_do_not_lend_their_blocks() {
    local format filters level
    make_clip 1 "nullsrc=s=256x64,format=gbrap,geq=r=255:g=255:b=255:a='255-gt(random(0),0.8)*(1+mod(floor(X/4),3))':threads=1"
    for format in hap_alpha hap_q_alpha hap_r hap_alpha_only; do
        [[ $format == hap_alpha_only ]] && filters=null || filters=extractplanes=a
        for level in 40 80; do
            encode -format "$format" -shrink $level out.mov
            expect_equal "$(missed_extremes out.mov "$filters")" 0
        done
    done
}

test_black_stays_black() {
    local format
    make_clip 1 "nullsrc=s=128x64,format=gbrp,geq=r='lt(X,64)*4*random(0)':g='lt(X,64)*3*random(0)':b=0"
    for format in hap hap_q hap_r; do
        encode -format "$format" -v error -rate_limit 1 out.mov
        ff -i out.mov -vf format=rgb24,crop=64:64:64:0 -f rawvideo black.rgb
        expect_same_file black.rgb <(head -c $((64 * 64 * 3)) /dev/zero)
    done
}

test_hidden_colour_costs_nothing() {
    local format
    make_clip 1 "$(photograph 256x128 99),geq=r='r(X,Y)':g='g(X,Y)':b='b(X,Y)':a=0"
    for format in hap_alpha hap_q_alpha hap_r; do
        encode -format "$format" -shrink 1 out.mov
        (($(largest_packet out.mov) < 256 * 128 / 10)) || fail "$format takes $(largest_packet out.mov) bytes"
    done
}

# The top left corner changes, and with it the blocks that all later ones could repeat.
test_still_area_does_not_flicker() {
    local format options noise="'if(lt(X,64)*lt(Y,32),128+99*sin(X*Y*(N+1)),"
    local grain='+mod(X*X*7+Y*Y*13+X*Y*5,9))'
    make_clip 4 "nullsrc=s=256x128:r=25,format=gbrp,geq=r=${noise}X/2$grain':g=${noise}Y$grain':b=${noise}99$grain'"
    for format in hap hap_q hap_r; do
        encode -format "$format" -bsf:v hap_repack=effort=best plain.mov
        for options in '-shrink 60' "-rate_limit $(($(largest_packet plain.mov) * 8 * 25 * 3 / 4))"; do
            # shellcheck disable=SC2086 # an option and its value
            encode -format "$format" $options out.mov
            expect_equal "$(picture_sums -i out.mov | sort -u | wc -l | tr -d ' ')" 4
            expect_equal "$(picture_sums -i out.mov -vf crop=256:96:0:32 | sort -u | wc -l | tr -d ' ')" 1
        done
    done
}

# The right half is flat for three frames and noisy for three, in turns. Only the noisy ones exceed the limit.
test_still_area_does_not_pump() {
    local format share channel="'if(lt(X,W/2),128+90*sin(X/37)*cos(Y/31)+mod(X*X*7+Y*Y*13+X*Y*5,17),"
    channel+="128+mod(floor(N/3),2)*(random(0)-0.5)*200)'"
    make_clip 12 "nullsrc=s=256x128:r=25,format=gbrp,geq=r=$channel:g=$channel:b=$channel:threads=1"
    for format in hap hap_q hap_r; do
        encode -format "$format" plain.mov
        for share in $(($(largest_packet plain.mov) * 9 / 10)) $(($(largest_packet plain.mov) * 6 / 10)); do
            expect_silence encode -v warning -format "$format" -rate_limit $((share * 8 * 25)) out.mov
            expect_at_least "$share" "$(largest_packet out.mov)" "the share against the largest frame of $format"
            expect_equal "$(packet_sums out.mov | head -n 3)" "$(packet_sums plain.mov | head -n 3)"
            expect_at_least 2 "$(picture_sums -i out.mov -vf crop=128:128:0:0 | uniq | wc -l)" \
                "two against the states of the still half in $format"
        done
    done
}

# The first frame cannot fit. Then every other column of blocks turns black, and with it what the still ones had copied.
test_rate_limit_is_met_after_a_frame_that_missed_it() {
    local share sizes channel="'if(N*mod(floor(X/4)+1,2),0,"
    channel+="128+99*sin(floor(X/8)*floor(Y/4)*7+mod(X,4)*(mod(Y,4)+floor(X/8))))'"
    make_clip 2 "nullsrc=s=256x128:r=25,format=gbrp,geq=r=$channel:g=$channel:b=$channel"
    encode -format hap_q -vf select=n -rate_limit 1 alone.mov
    share=$(($(largest_packet alone.mov) * 6 / 5))
    encode -format hap_q -rate_limit $((share * 8 * 25)) out.mov
    mapfile -t sizes < <(packet_sizes out.mov)
    ((sizes[0] > share && sizes[1] <= share)) || fail "the frames take ${sizes[*]} bytes, for a share of $share"
}

# changed_bytes FILE: from each frame of 256x128 to the next.
changed_bytes() {
    local frame_size=$((256 * 128 * 3))
    ff -i "$1" -pix_fmt rgb24 -f rawvideo decoded.rgb
    cmp -l <(tail -c +$((frame_size + 1)) decoded.rgb) decoded.rgb 2>/dev/null | wc -l || true
}

test_shrinking_adds_no_flicker_to_light_noise() {
    local format channel="'128+90*sin(X/37)*cos(Y/31)+mod(X*X*7+Y*Y*13+X*Y*5,17)+gt(random(0),0.9)'"
    make_clip 4 "nullsrc=s=256x128:r=25,format=gbrp,geq=r=$channel:g=$channel:b=$channel:threads=1"
    for format in hap hap_q hap_r; do
        encode -format "$format" plain.mov
        encode -format "$format" -shrink 40 out.mov
        expect_at_least "$(changed_bytes plain.mov)" "$(changed_bytes out.mov)" "$format's changes by default and shrunk"
    done
}

test_rate_limit_holds_and_leaves_small_frames_alone() {
    local format share size
    make_clip 6 "$(photograph 192x96 'N*N'),geq=r='r(X,Y)*gt(N,0)':g='g(X,Y)*gt(N,0)':b='b(X,Y)*gt(N,0)':a=255"
    for format in hap hap_q_alpha hap_r; do
        encode -format "$format" plain.mov
        share=$(($(largest_packet plain.mov) / 2))
        expect_silence encode -v warning -format "$format" -rate_limit $((share * 8 * 25)) out.mov
        size=$(largest_packet out.mov)
        ((size <= share && size > share * 9 / 10)) || fail "$format has a frame of $size bytes, for a share of $share"
        expect_equal "$(packet_sums out.mov | head -n 1)" "$(packet_sums plain.mov | head -n 1)"
    done
}

# A frame has several of Snappy's pieces, and a small box moves through them.
test_reused_pieces_give_the_same_bytes() {
    local options
    local box="'255*lt(abs(X-500)+abs(Y-63*N),5)'"
    make_clip 8 "nullsrc=s=516x512:r=25,format=gbrap,geq=r=X/2:g=Y/2:b=$box:a='255-N*lt(X+Y,2)'"
    for options in '-format hap' '-format hap_q_alpha -chunks 3'; do
        # shellcheck disable=SC2086 # options and their values
        encode $options -preset fast reused.mov
        # shellcheck disable=SC2086 # the same
        encode $options -preset fast -reuse_blocks 0 fresh.mov
        expect_same_file reused.mov fresh.mov
    done
}

test_generous_rate_limit_changes_nothing() {
    make_clip 2 "$(photograph 64x64)"
    encode -shrink 50 expected.mov
    encode -shrink 50 -rate_limit 1G out.mov
    expect_same_file out.mov expected.mov
}

test_rate_limit_finds_the_durations_that_a_filter_drops() {
    make_clip 4 "$(photograph 64x64)"
    encode -format hap_alpha plain.nut
    expect_silence encode -v warning -format hap_alpha -vf setpts=PTS-STARTPTS \
        -rate_limit $(($(largest_packet plain.nut) * 8 * 26)) out.nut
    expect_equal "$(packet_sums out.nut)" "$(packet_sums plain.nut)"
}

# The frames last 1, 3, 1 and 3 twenty-fifths of a second. A fifth one ends the clip.
test_rate_limit_follows_a_variable_rate() {
    local filter share sizes plain
    make_clip 9 "$(photograph 128x64)"
    for filter in 'select=lt(mod(n\,4)\,2)' 'trim=end_frame=5,setpts=(2*N-mod(N\,2))/25/TB'; do
        encode -vf "$filter" -fps_mode vfr plain.nut
        mapfile -t plain < <(packet_sizes plain.nut)
        share=$((plain[0] * 2 / 3))
        encode -vf "$filter" -fps_mode vfr -rate_limit $((share * 8 * 25)) out.nut
        mapfile -t sizes < <(packet_sizes out.nut)
        expect_equal "${#sizes[@]} ${sizes[1]} ${sizes[3]}" "5 ${plain[1]} ${plain[3]}"
        ((sizes[0] <= share && sizes[2] <= share && sizes[2] > share * 9 / 10)) || fail "${sizes[*]} for $share"
        expect_equal "$(probe -show_entries packet=pts out.nut)" "$(probe -show_entries packet=pts plain.nut)"
    done
}

test_rate_limit_without_any_duration_says_so() {
    local strip=setpts=PTS
    make_clip 1 "$(photograph 64x64)"
    [[ $(ff -h filter=setpts) != *strip_fps* ]] || strip+=:strip_fps=1
    expect_message 'unknown duration.* -r' encode -v warning -vf $strip -rate_limit 100k out.nut
    encode plain.nut
    expect_equal "$(packet_sums out.nut)" "$(packet_sums plain.nut)"
    encode -vf $strip -r 25 -rate_limit 200k out.mov
    expect_at_least 1000 "$(largest_packet out.mov)" 'the share against the frame'
}

test_impossible_rate_limit_warns_once_and_reports() {
    local total
    make_clip 3 "$(photograph 256x256)"
    expect_message 'rate limit cannot be met: it allows 5 bytes for frame 0' encode -v info -rate_limit 1000 out.mov
    expect_equal "$(grep -c 'cannot be met' log)" 1
    total=$(packet_sizes out.mov | awk '{ sum += $1 } END { print sum }')
    expect_logged "$(awk "BEGIN { printf \"mean %.2f MB/s, peak %.2f MB/s\", \
        $total * 25 / 3e6, $(largest_packet out.mov) * 25 / 1e6 }")"
    encode -shrink 100 100.mov
    (($(largest_packet out.mov) < $(largest_packet 100.mov))) || fail "the frames are not the smallest"
}

test_shrink_warns_where_it_cannot_act() {
    make_clip 1 "$(photograph 64x64)"
    expect_message 'no effect without a compressor' encode -v warning -compressor none -shrink 50 out.mov
    encode -compressor none plain.mov
    expect_same_file out.mov plain.mov
    expect_message 'changes no pixel' encode -v warning -format hap_hdr -shrink 50 -rate_limit 1G out.mov
    encode -format hap_hdr plain.mov
    expect_equal "$(picture_sums -i out.mov)" "$(picture_sums -i plain.mov)"
}

test_best_effort_is_smaller_and_lossless() {
    local compressor picture="nullsrc=s=640x480,format=gbrp,geq=r='hypot(X,Y)/4':g='X/3':b='128+99*sin((X+Y)/90)'"
    # On that gradient, our own quick packer leaves less than a tenth to save.
    if ! is_enabled LIBSNAPPY; then
        need_config MANDELBROT_FILTER
        picture=mandelbrot=s=640x480
    fi
    make_clip 1 "$picture"
    encode -format hap_q quick.mov
    for compressor in snappy none; do
        encode -format hap_q -compressor "$compressor" in.mov
        ff -i in.mov -c copy -bsf:v hap_repack=effort=best:threads=1 best.mov
        ff -i in.mov -c copy -bsf:v hap_repack=effort=best:threads=3 threaded.mov
        expect_same_file best.mov threaded.mov
        expect_equal "$(picture_sums -i best.mov)" "$(picture_sums -i in.mov)"
        (($(largest_packet best.mov) < $(largest_packet quick.mov) * 91 / 100)) || fail "best is hardly smaller"
    done
}

run_tests "$@"
