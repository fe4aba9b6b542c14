# shellcheck shell=bash
# Source this after lib.sh. Checks on a movie of 6 seconds at 10 frames a second, with audio.

# frames FILE RANGES: the sums of the pictures that a sed script picks, decoded from the start.
frames() { picture_sums -i "$1" -an | sed -n "$2"; }

# expect_in_step FILE: the video starts with a keyframe, and the audio within 30 ms of it.
expect_in_step() {
    probe -show_entries packet=codec_type,dts_time,flags "$1" >packets
    awk -F, '/^video/ && !v++ { video = $2; key = $3 ~ /K/ } /^audio/ && !a++ { audio = $2 }
             END { exit !(v && a && key && (video - audio) ^ 2 < 0.03 ^ 2) }' packets ||
        fail "$1 starts with:"$'\n'"$(head packets)"
}

# expect_exact_cuts FILE EXTENSION...
expect_exact_cuts() {
    local extension expected
    expected=$(frames "$1" 41,50p)
    expect_equal "$(picture_sums -xerror -ss 4 -t 1 -i "$1" -an)" "$expected"
    for extension in "${@:2}"; do
        ff -xerror -ss 4 -t 1 -i "$1" -c copy "cut.$extension"
        expect_equal "$(frames "cut.$extension" p)" "$expected"
        [[ $extension == mov ]] || expect_in_step "cut.$extension"
    done
    ff -xerror -ss 4 -i "$1" -frames:v 10 -an -c copy "ten.$2"
    expect_equal "$(frames "ten.$2" p)" "$expected"
}

# expect_exact_concat FILE EXTENSION
expect_exact_concat() {
    need_config CONCAT_DEMUXER
    printf 'file %s\ninpoint %d\noutpoint %d\n' "$1" 4 5 "$1" 1 2 >list.txt
    ff -f concat -i list.txt -c copy "joined.$2"
    expect_equal "$(frames "joined.$2" p)" "$(frames "$1" 41,50p && frames "$1" 11,20p)"
}

# bytes_read INPUT_ARGUMENT...
bytes_read() { ff -v verbose "$@" -f null - 2>&1 | sed -n 's/.*Statistics: \([0-9]*\) bytes read.*/\1/p'; }

# expect_read_once FILE SECONDS: only the I/O buffer is filled twice, at each of a few turns.
expect_read_once() {
    local whole sought
    whole=$(bytes_read -i "$1") sought=$(bytes_read -ss "$2" -i "$1")
    ((whole > 2000000 && sought > 0 && sought <= whole + 8 * 32768)) || fail "$sought bytes read, against $whole"
}
