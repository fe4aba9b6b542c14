#!/usr/bin/env bash
# hap_crop and hap_check as whole commands, beside the ways that decode; and what cutting costs a shrunken clip.
. "$(dirname "$0")/lib.sh"

# make_clip WIDTH HEIGHT FRAMES ENCODER_OPTION...: $WORK/clip.mov, a Hap Q photograph.
# Two frames take turns, as the encoder would pass over blocks that stay the same.
make_clip() {
    ff -loop 1 -i "$(mosaic $(($1 + 2)) "$2")" -vf "crop=$1:$2:2*n:0" -frames:v 2 -c:v hap -format hap_q "${@:4}" \
        "$WORK/two.mov"
    ff -stream_loop -1 -i "$WORK/two.mov" -c copy -frames:v "$3" "$WORK/clip.mov"
    sync "$WORK/clip.mov"
}

on_clip() { ff -i "$WORK/clip.mov" "$@"; }

# crop_row CORNER X Y CHUNKS
crop_row() {
    local times rectangle=w=3840:h=2160:x=$2:y=$3
    times=$(race on_clip -c copy -bsf:v "hap_crop=$rectangle" "$WORK/cut.mov" -- \
        on_clip -vf "crop=$rectangle" -c:v hap -format hap_q -chunks "$4" "$WORK/encoded.mov")
    compare "$1, -chunks $4" 'decoding, crop and encoding' frames/s "30 / ${times% *}" "30 / ${times#* }"
}

# check_rows CHUNKS
check_rows() {
    local times check=(on_clip -c copy -bsf:v hap_check -f null -)
    make_clip 3840 2160 240 -chunks "$1"
    times=$(race "${check[@]}" -- on_clip -f null -)
    compare "-chunks $1" decoding frames/s "240 / ${times% *}" "240 / ${times#* }"
    times=$(race "${check[@]}" -- on_clip -c copy -f null -)
    compare "-chunks $1" '-c copy' frames/s "240 / ${times% *}" "240 / ${times#* }"
}

video_bytes() { "$FFPROBE" -v error -show_entries packet=size -of csv=p=0 "$1" | awk '{ sum += $1 } END { print sum }'; }

# shrink_row FORMAT: the four quarters together against the whole picture.
shrink_row() {
    local effort corner sum cells=()
    ff -i "$(mosaic 3840 2160)" -c:v hap -format "$1" -shrink 40 "$WORK/clip.mov"
    for effort in quick best; do
        sum=0
        for corner in x={0,1920}:y={0,1080}; do
            on_clip -c copy -bsf:v "hap_crop=w=1920:h=1080:$corner:effort=$effort" "$WORK/cut.mov"
            sum=$((sum + $(video_bytes "$WORK/cut.mov")))
        done
        cells+=("$(calc "100 * $sum / $(video_bytes "$WORK/clip.mov") - 100" %+.1f%%)")
    done
    row "$1" "${cells[@]}"
}

compare_table 'hap_crop: a quarter of an 8K Hap Q photograph, whole command'
for chunks in 1 auto; do
    make_clip 7680 4320 30 -chunks "$chunks"
    crop_row 'Top left' 0 0 "$chunks"
    crop_row 'Bottom right' 3840 2160 "$chunks"
done

compare_table 'hap_check: a 4K Hap Q photograph, whole command'
check_rows 1
check_rows auto

table 'Growth when a 4K photograph with -shrink 40 is cut into quarters' Variant effort=quick effort=best
for format in hap hap_q hap_r; do shrink_row "$format"; done
