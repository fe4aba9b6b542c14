# shellcheck shell=bash
# Source this after lib.sh. It writes Macintosh and QuickTime wrappers to stdout, from their published layouts.

# big_endian BYTES VALUE...
big_endian() {
    local value
    for value in "${@:2}"; do printf "%0$((2 * $1))x" $((value & (1 << 8 * $1) - 1)); done
}

be16() { bytes "$(big_endian 2 "$@")"; }
be32() { bytes "$(big_endian 4 "$@")"; }
zeros() { head -c "$1" /dev/zero; }

# part FILE OFFSET COUNT
part() { head -c $(($2 + $3)) "$1" | tail -c "+$(($2 + 1))"; }

# padded FILE MULTIPLE
padded() { cat "$1" && zeros $((($2 - $(size_of "$1") % $2) % $2)); }

# atom TYPE FILE
atom() { be32 $(($(size_of "$2") + 8)) && printf %s "$1" && cat "$2"; }

# atom_offset MOVIE TYPE: where the last atom of that type starts.
atom_offset() { echo $(($(LC_ALL=C grep -abo "$2" "$1" | tail -n 1 | cut -d : -f 1) - 4)); }

# sized_part FILE OFFSET: what starts there with its own 32-bit size.
sized_part() { part "$1" "$2" $((16#$(peek "$1" "$2" 4))); }

# split_movie MOVIE: a movie that ends with its moov atom becomes the files "data" and "fork".
split_movie() {
    local start
    start=$(atom_offset "$1" moov)
    head -c "$start" "$1" >data
    sized_part "$1" "$start" >moov
    resource_fork moov moov >fork
}

# resource_fork TYPE FILE: a fork with a preview resource, and then that one.
resource_fork() {
    local size
    size=$(size_of "$2")
    be32 256 $((256 + 8 + 4 + size)) $((8 + 4 + size)) 70 && zeros 240
    be32 4 0 "$size" && cat "$2"
    zeros 24 && be16 28 70 1
    printf pnot && be16 0 18
    printf %s "$1" && be16 0 30
    be16 0 -1 && be32 0 0
    be16 128 -1 && be32 8 0
}

# macbinary DATA FORK [TYPE]: version I, which has no checksum.
macbinary() {
    bytes 0005 && printf Movie && zeros 58
    printf %sTVOD "${3:-MooV}" && zeros 10
    be32 "$(size_of "$1")" "$(size_of "$2")" && zeros 37
    padded "$1" 128 && padded "$2" 128
}

# applesingle DATA FORK: with no Finder information, and so no type.
applesingle() {
    be32 0x51600 0x20000 && zeros 16 && be16 2
    be32 2 50 "$(size_of "$2")" 1 $((50 + $(size_of "$2"))) "$(size_of "$1")"
    cat "$2" "$1"
}

# appledouble FORK
appledouble() {
    be32 0x51607 0x20000 && zeros 16 && be16 1
    be32 2 38 "$(size_of "$1")" && cat "$1"
}

# take_frame MOVIE: its sample description and first frame become the files "description" and "frame".
take_frame() {
    sized_part "$1" $(($(atom_offset "$1" stsd) + 16)) >description
    part "$1" "$(probe -show_entries packet=pos -read_intervals %+#1 "$1" | tr -dc 0-9)" \
        "$(probe -show_entries packet=size -read_intervals %+#1 "$1" | tr -dc 0-9)" >frame
}

# pict_start WIDTH HEIGHT: the file's header, the version, and a clipping region.
pict_start() {
    zeros 512
    be16 0 0 0 "$2" "$1" 0x11 0x2ff 0xc00 -2 0 72 0 72 0 0 0 "$2" "$1" 0 0
    be16 1 10 0 0 "$2" "$1"
}

# pict_band X Y WIDTH HEIGHT [SCALE [MASK_FILE]]: draws that much of "description" and "frame" there.
pict_band() {
    local scale=${5:-65536} mask=${6:-/dev/null}
    {
        be16 0 && be32 "$scale" 0 0 0 "$scale" 0 $(($1 * scale)) $(($2 * scale)) 0x40000000 0
        be16 0 0 0 0 0x40 0 0 "$4" "$3" && be32 0x300 "$(size_of "$mask")"
        cat "$mask" description frame
    } >band
    be16 0x8200 && be32 "$(size_of band)" && padded band 2
}

# What QuickTime adds for systems without it: a pen size, a font size and text; or a packed bitmap.
pict_text_note() { be16 7 0xae 0x76 0xd 12 0x28 63 44 && bytes 04 && printf 'note\0'; }
pict_bitmap_note() { be16 0x98 8 0 0 2 64 0 0 2 64 0 0 2 64 0 && bytes 02f982 02f900; }

pict_end() { be16 0xff; }
