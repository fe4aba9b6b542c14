#!/usr/bin/env bash
# Shrinking Hap clips: how quick and how steady it is from frame to frame.
# usage: hap-shrink-video.sh [speed] [limit] [pumping] [noise]
#   EARLIER  the ffmpeg of an earlier version of ours, to compare with
. "$(dirname "$0")/lib.sh"

FORMATS=(hap hap_q hap_r)
PROGRAMS=(ff ${EARLIER:+earlier_ff})
FRAMES=20

# measure PROGRAM CLIP OPTION...: the coded size, the PSNR and the flicker, as our decoder shows the clip.
measure() {
    "$1" -i "$2" -c:v hap "${@:3}" "$WORK/coded.mov"
    echo "$(size_of "$WORK/coded.mov")" "$("$CLIP_ERROR" <(ff -i "$2" -pix_fmt rgb24 -f rawvideo -) \
        <(ff -i "$WORK/coded.mov" -pix_fmt rgb24 -f rawvideo -) $(($(dimensions "$2" | tr x '*') * 3)))"
}

version_of() { if [[ $1 == ff ]]; then echo ours; else echo earlier; fi; }

largest_packet() { "$FFPROBE" -v error -show_entries packet=size -of csv=p=0 "$1" | sort -n | tail -n 1; }

raw_pan() { [[ -f $WORK/pan.nut ]] || pan "$WORK/pan.nut" $FRAMES rgba -c:v rawvideo; }

# alone PROGRAM OPTION...: reading a raw clip takes another thread, so the time is the encoder's.
alone() { "$1" -i "$WORK/pan.nut" -c:v hap -threads 1 "${@:2}" -f null -; }

speed_table() {
    local format options times ours theirs
    [[ $EARLIER ]] || { say "Skipping speed: set EARLIER to compare with an earlier version." && return; }
    raw_pan
    table '-shrink 40 on a 1080p pan, beside the earlier version: encoder alone, one thread' \
        Format Ours Earlier Ratio Size PSNR
    for format in "${FORMATS[@]}"; do
        options=(-format "$format" -shrink 40)
        read -ra times < <(race alone ff "${options[@]}" -- alone earlier_ff "${options[@]}")
        read -ra ours < <(measure ff "$WORK/pan.nut" "${options[@]}")
        read -ra theirs < <(measure earlier_ff "$WORK/pan.nut" "${options[@]}")
        row "$format" "$(calc "1.92 * 1.08 * $FRAMES / ${times[0]}" '%.1f Mpx/s')" \
            "$(calc "1.92 * 1.08 * $FRAMES / ${times[1]}" '%.1f Mpx/s')" "$(calc "${times[1]} / ${times[0]}" %.2f)" \
            "$(calc "100 * ${ours[0]} / ${theirs[0]} - 100" %+.2f%%)" "$(calc "${ours[1]} - ${theirs[1]}" '%+.3f dB')"
    done
}

# The limit is the size of the largest frame at a level, so that its search ends on that level or next to it.
limit_table() {
    local format level largest times
    raw_pan
    table '-rate_limit on that pan: its time over that of -shrink at the level that it ends on' Format Level Limit Ratio
    for format in "${FORMATS[@]}"; do
        for level in 40 70; do
            ff -i "$WORK/pan.nut" -c:v hap -format "$format" -shrink $level "$WORK/coded.mov"
            largest=$(largest_packet "$WORK/coded.mov")
            read -ra times < <(race alone ff -format "$format" -rate_limit $((largest * 8 * 30)) -- \
                alone ff -format "$format" -shrink $level)
            row "$format" $level "$((largest * 8 * 30 / 1000000))M" "$(calc "${times[0]} / ${times[1]}" %.2f)"
        done
    done
}

pumping_table() {
    local program
    ff -loop 1 -i "$(photographs | sed -n 1p)" -f lavfi -i color=gray:s=320x360 -frames:v 72 -c:v rawvideo -pix_fmt rgb24 \
        -lavfi "[0]scale=320:360,format=gbrp[still]; [1]format=gbrp,noise=alls=80:allf=t:enable='mod(floor(n/12),2)'[busy];
                [still][busy]hstack" "$WORK/pumping.nut"
    table 'A still photograph beside noise that comes and goes: hap_q, 640x360, 72 frames, -rate_limit 30M' \
        Version 'Changes of the still half' 'Largest frame, of its share'
    for program in "${PROGRAMS[@]}"; do
        "$program" -i "$WORK/pumping.nut" -c:v hap -format hap_q -rate_limit 30M "$WORK/coded.mov"
        row "$(version_of "$program")" \
            "$(ff -i "$WORK/coded.mov" -vf crop=320:360:0:0 -f framemd5 - | sed -n 's/^0,.* //p' | uniq | sed 1d | wc -l)" \
            "$(calc "100 * $(largest_packet "$WORK/coded.mov") / (30e6 / 8 / 25)" %.1f%%)"
    done
}

noise_table() {
    local strength format program plain shrunk
    table 'Flicker of a still photograph under noise: the RMS change between frames that is not in the source' \
        Noise Format Version Default '-shrink 40' 'Its size, of the default' 'Its PSNR'
    for strength in 2 5; do
        ff -loop 1 -i "$(photographs | sed -n '$p')" -vf "format=gbrp,noise=alls=$strength:allf=t" -frames:v 10 \
            -pix_fmt rgb24 -c:v rawvideo "$WORK/noisy.nut"
        for format in "${FORMATS[@]}"; do
            for program in "${PROGRAMS[@]}"; do
                read -ra plain < <(measure "$program" "$WORK/noisy.nut" -format "$format")
                read -ra shrunk < <(measure "$program" "$WORK/noisy.nut" -format "$format" -shrink 40)
                row $strength "$format" "$(version_of "$program")" "$(calc "${plain[2]}" %.2f)" \
                    "$(calc "${shrunk[2]}" %.2f)" "$(calc "100 * ${shrunk[0]} / ${plain[0]}" %.1f%%)" \
                    "$(calc "${shrunk[1]}" %.2f)"
            done
        done
    done
}

CLIP_ERROR=$(program clip_error)
(($#)) || set -- speed limit pumping noise
for part; do "${part}_table"; done
