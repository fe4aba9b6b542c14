# shellcheck shell=bash
# For the H2O tests: files written field by field, in hexadecimal, and ways to compare output.

. "$(dirname "${BASH_SOURCE[0]}")/lib.sh"

# shellcheck disable=SC2034 # read by the tests
H2O=$SAMPLES/h2o

# header WIDTH HEIGHT FRAMES [COMPRESSED]: frames last 100 ms.
header() {
    printf 48324f01
    little_endian 4 "$1" "$2" "$3" 100 0 0 0 0 0 0 "${4:-0}" 0 0 0 0
}

payload() {
    local data
    printf -v data %s "$@"
    little_endian 4 $((${#data} / 2))
    printf %s "$data"
}

# frame FLAGS HEX...: SIZE_BIAS=4 gives the wiki's size field.
frame() {
    local data
    printf -v data %s "${@:2}"
    little_endian 3 $((${#data} / 2 + ${SIZE_BIAS:-0}))
    printf %s "$1" "$data"
}

view() { payload "$(little_endian 4 "$1" "$2" 0 0)"; }

# picture VALUE...: a frame of flags 42 needs just this. Each value gets an 8-bit code of its own.
picture() {
    local words='' first
    payload 0808 "$(little_endian 2 $# "$@")"
    for ((first = 0; first < $#; first += 4)); do
        printf -v words %s%02x%02x%02x%02x "$words" $((first + 3)) $((first + 2)) $((first + 1)) "$first"
    done
    payload "$words"
}

# wav_header CHANNELS RATE DEPTH
wav_header() {
    printf %s 52494646 00000000 57415645 666d7420 10000000 0100 "$(little_endian 2 "$1")" \
        "$(little_endian 4 "$2" 0)" "$(little_endian 2 0 "$3")" 64617461 00000000
}

# bit_fields WIDTH:VALUE...: packed from the lowest bit up.
bit_fields() {
    local field bits=0 count=0
    for field; do
        bits=$((bits | (${field#*:} & (1 << ${field%:*}) - 1) << count))
        for ((count += ${field%:*}; count >= 8; count -= 8, bits >>= 8)); do printf %02x $((bits & 255)); done
    done
    ((count == 0)) || printf %02x "$bits"
}

# index_runs PIXELS INPUT_ARGUMENT...: each picture's indices as a line such as "16x01 48x00".
index_runs() {
    ff "${@:2}" -an -noautoscale -fps_mode passthrough -f rawvideo - | od -An -v -tx1 -w$(($1 + 1024)) |
        awk -v pixels="$1" '{
            line = ""
            for (i = 1; i <= pixels; i = end) {
                for (end = i; end <= pixels && $end "" == $i ""; end++);
                line = line (i > 1 ? " " : "") (end - i) "x" $i
            }
            print line
        }'
}

# pictures ARGUMENT...: a checksum a line, of indices and palette.
pictures() { ff "$@" -an -fps_mode passthrough -f framecrc - | awk '!/^#/ { print $6 }'; }

# decode_audio FILE ARGUMENT...: decode into FILE.
decode_audio() { ff "${@:2}" -vn -f s16le "$1"; }

lines() { printf '%s\n' "$@"; }

# frame_offset FILE N
frame_offset() { probe -select_streams 0 -show_entries packet=pos "$1" | sed -n "$(($2 + 1))p"; }

# clip FILE SECONDS RATE [OUTPUT_OPTION...]: moving pictures with stereo audio.
clip() {
    need_config LAVFI_INDEV
    ff -f lavfi -i "testsrc2=s=64x48:r=$3:d=$2" -f lavfi -i "aevalsrc=sin(t*t*900)|sin(t*2000)/9:s=8000:d=$2" \
        "${@:4}" "$1"
}

# expect_suffix PART WHOLE
expect_suffix() {
    tail -c "$(size_of "$1")" "$2" >suffix
    expect_same_file "$1" suffix
}
