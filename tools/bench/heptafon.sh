#!/usr/bin/env bash
# Heptafon: decoding speed, and each preset's quality and speed, beside the reference.
# HEPTAFON names the reference program, from github.com/Wuerfel21/Heptafon.
# The music is CORPUS/*.flac, or else made up.
. "$(dirname "$0")/lib.sh"

HEPTAFON=${HEPTAFON:-}
RATE=32000
PCM=(-f s16le -ar "$RATE" -ch_layout stereo)
export OMP_NUM_THREADS=1

# Write each piece to $WORK/piece-NAME.raw.
prepare_music() {
    local file pitch pluck
    if [[ $CORPUS ]]; then
        for file in "$CORPUS"/*.flac; do
            ff -i "$file" "${PCM[@]}" "$WORK/piece-$(basename "$file" .flac).raw"
        done
        return
    fi
    for pitch in 110 220 440; do
        pluck="exp(-6*mod(t,0.5))*(0.3*sin(2*PI*$pitch*t+4*sin(3*PI*$pitch*t))+0.05*(random(0)-0.5))"
        ff -f lavfi -i "aevalsrc='$pluck+0.1*sin(2100*t)|0.7*$pluck+0.1*sin(3100*t)':s=$RATE:d=6" \
            "${PCM[@]}" "$WORK/piece-pluck$pitch.raw"
    done
}

values() { od -An -v -td2 -w2 --endian=little "$1"; }
duration() { calc "$(wc -c <"$1") / 4 / $RATE"; }

# snr SOURCE.raw ENCODED.hep
snr() {
    ff -i "$2" -f s16le "$WORK/decoded.raw"
    paste <(values "$1") <(values "$WORK/decoded.raw") |
        awk 'NF == 2 { signal += $1 ^ 2; noise += ($1 - $2) ^ 2 } END { print 10 * log(signal / noise) / log(10) }'
}

# encode PRESET|reference SOURCE.raw ENCODED.hep
encode() {
    if [[ $1 == reference ]]; then
        "$HEPTAFON" encode "$2" "$3" -noise-shape 0 2>/dev/null
    else
        ff "${PCM[@]}" -i "$2" -threads 1 -preset "$1" -noise_shaping 0 "$3"
    fi
}

check_reference_agrees() {
    "$HEPTAFON" decode "$1" "$WORK/theirs.raw" >/dev/null 2>&1
    ff -i "$1" -f s16le - | cmp - "$WORK/theirs.raw" || die "the reference decodes our file differently"
}

encoding_row() {
    local piece quality cells=() sum=0 time=0 length=0 speed
    for piece in "${pieces[@]}"; do
        time=$(calc "$time + $(typical_seconds encode "$1" "$piece" "$WORK/out.hep")")
        length=$(calc "$length + $(duration "$piece")")
        quality=$(snr "$piece" "$WORK/out.hep")
        sum=$(calc "$sum + $quality")
        cells+=("$(calc "$quality" %.2f)")
        [[ ! $HEPTAFON ]] || check_reference_agrees "$WORK/out.hep"
    done
    speed=$(calc "$length / $time")
    [[ $1 != reference ]] || reference_speed=$speed
    row "$1" "${cells[@]}" "$(calc "$sum / ${#pieces[@]}" %.2f)" "$(calc "$speed" %.1f)" \
        "$([[ ! $HEPTAFON ]] || calc "$speed / $reference_speed" %.1f)"
}

# Write the last piece, driven into clipping, and two pairs of tones to $WORK/hard/piece-NAME.raw.
prepare_hard_cases() {
    local gain pitch
    mkdir "$WORK/hard"
    for gain in 10 20; do
        ff "${PCM[@]}" -i "${pieces[-1]}" -af "volume=${gain}dB" "${PCM[@]}" "$WORK/hard/piece-+${gain}dB.raw"
    done
    for pitch in 440 3000; do
        ff -f lavfi -i "aevalsrc=0.9*sin(2*PI*$pitch*t)|0.9*sin(1.5*PI*$pitch*t):s=$RATE:d=3" \
            "${PCM[@]}" "$WORK/hard/piece-${pitch}Hz.raw"
    done
}

# bench_encoding TITLE
bench_encoding() {
    local names=("${pieces[@]##*/piece-}") preset
    table "$1: SNR in dB with shaping off, one thread" \
        Encoder "${names[@]%.raw}" Mean 'Times real time' 'Times the reference'
    for preset in ${HEPTAFON:+reference} fast normal best; do
        encoding_row "$preset"
    done
}

# Both write the samples to /dev/null, so that the disk does not count.
decode_ours() { ff -threads 1 -i "$1" -f s16le /dev/null; }
decode_theirs() { "$HEPTAFON" decode "$1" /dev/null 2>/dev/null; }

# decoding_row MINUTES [race]
decoding_row() {
    local clip=$WORK/long.hep samples ours theirs
    ff -stream_loop -1 -i "$WORK/all.hep" -t $(($1 * 60)) -c copy "$clip"
    samples=$(calc "$(wc -c <"$clip") / 512 * 563 / 1e6")
    if [[ ${2:-} ]]; then
        read -r ours theirs < <(race decode_ours "$clip" -- decode_theirs "$clip")
        compare "$1 minutes" reference Msamples/s "$(calc "$samples / $ours")" "$(calc "$samples / $theirs")"
    else
        row "$1 minutes" "$(calc "$samples / $(typical_seconds decode_ours "$clip")" %.0f) Msamples/s" '' '' ''
    fi
}

bench_decoding() {
    cat "${pieces[@]}" | ff "${PCM[@]}" -i - "$WORK/all.hep"
    compare_table 'Heptafon decoding: stereo samples, whole command'
    decoding_row 30 ${HEPTAFON:+race}
    decoding_row 300
}

prepare_music
pieces=("$WORK"/piece-*.raw)
bench_decoding
bench_encoding 'Heptafon encoding'
prepare_hard_cases
pieces=("$WORK"/hard/piece-*.raw)
bench_encoding 'Heptafon encoding of clipped music and tones'
[[ $HEPTAFON ]] || printf '\nThe Heptafon reference was skipped: HEPTAFON does not name it.\n'
