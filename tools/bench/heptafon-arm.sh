#!/usr/bin/env bash
# Heptafon on AArch64, in instructions executed: NEON beside our C. Stock FFmpeg does not have the format.
. "$(dirname "$0")/lib.sh"
. "$(dirname "$0")/count-lib.sh"

SECTOR_SAMPLES=563

# make_clip SECTORS: write that much music to $WORK/SECTORS.wav and .hep.
make_clip() {
    local music=(-f lavfi -i anoisesrc=c=brown:seed=1) pieces
    if [[ $CORPUS ]]; then
        pieces=("$CORPUS"/*.flac)
        music=(-ss 1 -i "${pieces[-1]}")
    fi
    ff "${music[@]}" -af "aresample=32000,atrim=end_sample=$(($1 * SECTOR_SAMPLES))" -ac 2 "$WORK/$1.wav"
    ff -i "$WORK/$1.wav" "$WORK/$1.hep"
}

# each_sample CPU_FLAGS FEWER_SECTORS MORE_SECTORS EXTENSION OUTPUT_OPTION...
each_sample() {
    local command=("$ROOT/build/$ARM_BUILD/ffmpeg" -nostdin -v error -cpuflags "$1" -filter_threads 1)
    instructions_each $((($3 - $2) * SECTOR_SAMPLES)) \
        "${command[@]}" -i "$WORK/$2.$4" -threads 1 "${@:5}" -f null - -- \
        "${command[@]}" -i "$WORK/$3.$4" -threads 1 "${@:5}" -f null -
}

# count NAME ARGUMENT...: those of each_sample, after the flags.
count() {
    local neon c
    neon=$(each_sample neon "${@:2}")
    c=$(each_sample 0 "${@:2}")
    row "$1" "$neon" "$c" "$(calc "$neon / $c" %.2f)"
}

need_arm_builds
make_quietly "$ARM_BUILD" ffmpeg
for sectors in 1 5 64 192; do make_clip $sectors; done

table 'Heptafon on AArch64: instructions executed for each further stereo sample, whole command' \
    Work NEON 'Our C' "NEON's share"
count Decoding 64 192 hep
count "Encoding, \`fast\`" 1 5 wav -c:a heptafon -preset fast
count "Encoding, \`normal\`" 1 5 wav -c:a heptafon
