#!/usr/bin/env bash
# H2O at 640x480. No other implementation can be timed beside ours, so these are plain rates.
. "$(dirname "$0")/lib.sh"

FRAMES=250
SECONDS_OF_AUDIO=120

rate() { calc "$1 / $(typical_seconds "${@:2}")" %.0f; }

# video_row NAME INPUT_ARGUMENT...
video_row() {
    local raw=(-f rawvideo -pixel_format rgb24 -video_size 640x480 -i "$WORK/clip.rgb") movie=$WORK/clip.h2o
    local encoding decoding psnr
    ff "${@:2}" -frames:v "$FRAMES" -pix_fmt rgb24 -f rawvideo "$WORK/clip.rgb"
    encoding=$(rate "$FRAMES" ff "${raw[@]}" "$movie")
    decoding=$(rate $((10 * FRAMES)) ff -threads 1 -stream_loop 9 -i "$movie" -f null -)
    psnr=$(ff -v info -i "$movie" "${raw[@]}" -filter_complex '[0]format=rgb24[a];[a][1]psnr' -f null - 2>&1 |
        sed -n 's/.*PSNR.* average:\([0-9.]*\).*/\1/p')
    row "$1" "$(calc "$(wc -c <"$movie") / $FRAMES / 1000" %.1f) kB" "$(calc "$psnr" %.1f) dB" \
        "$decoding frames/s" "$encoding frames/s"
}

audio_row() {
    local input=(-f lavfi -i 'anoisesrc=color=brown:seed=1') music encoding decoding
    if [[ $CORPUS ]]; then
        music=("$CORPUS"/*.flac)
        input=(-stream_loop -1 -i "${music[0]}")
    fi
    ff "${input[@]}" -t "$SECONDS_OF_AUDIO" -ar 44100 -ac 2 "$WORK/audio.wav"
    encoding=$(rate "$SECONDS_OF_AUDIO" ff -i "$WORK/audio.wav" "$WORK/audio.h2o")
    decoding=$(rate "$SECONDS_OF_AUDIO" ff -i "$WORK/audio.h2o" -f null -)
    row "44.1 kHz stereo" "$(calc "100 * $(wc -c <"$WORK/audio.h2o") / $(wc -c <"$WORK/audio.wav")" %.0f)%" \
        "$decoding times real time" "$encoding times real time"
}

photograph=$(mosaic 1280 512)
table "H2O video, 640x480 from true colour, whole command" Clip "Size a frame" PSNR Decoding Encoding
video_row "Pan over photographs" -i "$photograph" -vf "loop=-1:1,crop=640:480:2*n:0"
video_row testsrc2 -f lavfi -i testsrc2=s=640x480
video_row "Still photograph" -i "$photograph" -vf loop=-1:1,crop=640:480:0:0

table "H2O audio, whole command" Audio "Size against PCM" Decoding Encoding
audio_row
