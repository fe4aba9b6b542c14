#!/usr/bin/env bash
# Every command in the README and the manual works as typed, on inputs with audio.
# A page is a test. Its commands are found in its sh blocks, @examples and code spans, and make_input gives
# each the file that its name suggests. Of the commands that build or install, only the targets are checked.
. "$(dirname "$0")/lib.sh"
. "$(dirname "$0")/manual-lib.sh"

PROGRAM='(^|[ |;(])(\./)?ff(mpeg|probe|play) '

# make_clip FILE OPTION...: long enough for the command's -ss.
make_clip() {
    ff -f lavfi -i "testsrc2=s=128x96:r=10:d=$duration" -f lavfi -i "sine=d=$duration:r=48000" -ac 2 "${@:2}" "$1"
}

# Gives a movie the codec that its name, or else the page, speaks of.
make_movie() {
    case $1:${page##*/} in
    *draft*:*) cp "$SAMPLES/hap/Hap1-draft.mov" "$1" ;;
    *wall*:*) make_clip "$1" -s 3840x1080 -frames:v 1 -c:v hap -c:a pcm_s16le ;;
    *hdr*:*) make_clip "$1" -c:v hap -format hap_hdr -c:a pcm_s16le ;;
    *alpha*:*) make_clip "$1" -c:v hap -format hap_q_alpha -c:a pcm_s16le ;;
    *logo*:* | *prores*:*) make_clip "$1" -c:v prores_ks -pix_fmt yuva444p10le -c:a pcm_s24le ;;
    *old*:* | *:*rpza*) make_clip "$1" -c:v rpza -c:a pcm_s16le ;;
    *) make_clip "$1" -c:v hap -format hap_q -c:a pcm_s16le ;;
    esac
}

make_input() {
    local sample
    [[ $1 != - && $1 != *[:=]* ]] || return 0
    # What an earlier command of the example left is too short for a seek.
    [[ ! -e $1 || $duration -gt 1 ]] || return 0
    mkdir -p "$(dirname "$1")"
    sample=$(find "$SAMPLES" -type f -name "${1##*/}" ! -name '*.mov' | sed -n 1p)
    case ${sample:+sample:}$1 in
    sample:*) cp "$sample" "$1" ;;
    *.mov | *.avi) make_movie "$1" ;;
    *.mp4 | *.mkv) make_clip "$1" -c:a aac ;;
    *.ogv) make_clip "$1" -c:v uvs -c:a flac ;;
    *.h2o | *.webm | *.nut | *.gif) make_clip "$1" ;;
    *.flac | *.wav | *.mp3 | *.hep) make_clip "$1" -vn ;;
    *%*) make_clip "$1" ;;
    *.png | *.jpg | *.exr | *.tif | *.tiff | *.hpz) make_clip "$1" -frames:v 1 ;;
    *)
        sample=$(find "$SAMPLES" -type f -iname "*.${1##*.}" | sort | sed -n 1p)
        [[ $sample ]] || fail "make_input in tests/cli/manual.sh does not know what $1 holds"
        cp "$sample" "$1"
        ;;
    esac
}

audio_sum() { ff "$@" -map 0:a:0 -c:a pcm_s32le -f md5 -; }

# The functions that a page's commands find under the programs' names.
ffmpeg() {
    local argument previous='' before=() input=() output=${!#}
    for argument; do
        before+=("$argument")
        if [[ $previous == -i ]]; then
            [[ " $* " == *' lavfi '* ]] || make_input "$argument" </dev/null >&2
            input=("${before[@]}")
        fi
        previous=$argument
    done
    "$FFMPEG" -nostdin -y -v error "$@"
    [[ -f $output && ${#input[@]} -gt 0 && ${output##*.} =~ ^(mov|avi|mp4|mkv|webm|ogv|h2o|hep|flac|wav|mp3)$ ]] || return 0
    [[ $(probe -show_entries packet=size "$output") ]] || fail "$output is empty"
    if [[ $command =~ ffv1|lossless && ! $command =~ \ -(an|ss|t)\  && $(audio_sum "${input[@]}" 2>/dev/null) ]]; then
        [[ $(audio_sum -i "$output") == "$(audio_sum "${input[@]}")" ]] || fail "the audio is not kept without loss"
    fi
}

# file_among ARGUMENT...: the last that has an extension.
file_among() { printf '%s\n' - "$@" | grep -E '^-$|^[^=]*\.[A-Za-z][A-Za-z0-9]*$' | tail -n 1; }

ffprobe() {
    make_input "$(file_among "$@")" </dev/null >&2
    "$FFPROBE" -v error "$@"
}

# ffplay's status says nothing, but its messages do.
ffplay() {
    # A hwaccel takes a real window. tests/project/vulkan/ has the tests of decoding with it.
    [[ $1 != -hwaccel ]] || shift 2
    make_input "$(file_among "$@")" </dev/null >&2
    SDL_VIDEODRIVER=dummy SDL_AUDIODRIVER=dummy timeout -s KILL 60 "$BUILD_DIR/ffplay" -v error -nostats "$@" \
        -loop 1 -autoexit 2>played
    ! grep '[[:alnum:]]' played >&2 || fail "ffplay complained"
}

expect_make_targets() {
    local target status
    for target in $(sed -E 's/#.*//; s/.*\bmake\b//; s/[;&|].*//' <<<"$1" | xargs -n 1 | grep -v '[= ]\|^-' || true); do
        sed -n '/^OWN_TARGETS/,/[^\\]$/p' "$ROOT/Makefile" | grep -E " $target( |\$)" >/dev/null && continue
        status=0
        env -u MAKEFLAGS make -C "$BUILD_DIR" -q "$target" >/dev/null 2>&1 || status=$?
        ((status != 2)) || fail "there is no target $target"
    done
}

run_command() {
    local duration=1
    [[ ! $command =~ -ss\ (([0-9]+):)*([0-9]+) ]] || duration=$((60 * 10#0${BASH_REMATCH[2]} + 10#${BASH_REMATCH[3]} + 2))
    if [[ $command =~ $PROGRAM && ! $command =~ ^(make|sudo|brew|pacman|git|cd)\  || $command =~ ^(mkdir|cp|cat)\  ]]; then
        eval "${command//.\/ff/ff}"
    elif [[ $command =~ (^|\&\ |sudo\ )make\  ]]; then
        expect_make_targets "$command"
    elif [[ $command =~ (^|\ )(tools/[a-z/-]+) ]]; then
        [[ -x $ROOT/${BASH_REMATCH[2]} ]]
    fi
}

# check_page PAGE: each example starts in an empty folder. All commands that fail are named.
check_page() {
    local page=$1 command status failures=0
    need_config LIBX264 LIBVPX LIBOPUS LIBMP3LAME FFPLAY
    mkdir example
    while IFS= read -r command; do
        [[ $command ]] || { rm -rf example && mkdir example && continue; }
        set +e
        (set -e && cd example && run_command) </dev/null >/dev/null 2>log
        status=$?
        set -e
        ((status == 0)) || { say "$page: $command" && tail -n 3 log | sed 's/^/    /' && failures=$((failures + 1)); }
    done < <(commands_of "$page")
    ((failures == 0))
}

test_commands_are_found_and_can_fail() {
    # shellcheck disable=SC2016 # Markdown
    printf '%s\n' 'Play `ffplay a.hep`, not `ffmpeg -i a.hep`.' '```' 'a `ffplay table.hep`' '```' \
        '```sh' "ffmpeg -i old.mov \\" '-c:v ffv1 b.mkv' '```' >page.md
    expect_equal "$(commands_of page.md | grep .)" $'ffplay a.hep\nffmpeg -i old.mov -c:v ffv1 b.mkv'
    need_config LIBX264 LIBVPX LIBOPUS LIBMP3LAME FFPLAY
    if "$ROOT/tests/cli/manual.sh" page.md >log; then fail "lossy audio passes for an archive"; fi
    expect_logged 'not kept without loss'
}

pages=("$ROOT"/README.md "$ROOT"/doc/*.md "$ROOT"/doc/quintet/*.texi)
# An argument that is a file is a page to check by itself.
[[ ! -f ${1:-} ]] || { pages=("$(realpath "$1")") && set -- && unset -f test_commands_are_found_and_can_fail; }
for file in "${pages[@]}"; do
    name=${file##*/}
    [[ $name != show.md ]] || continue # show.sh runs that page, and checks its results too.
    [[ ! $(commands_of "$file") ]] || eval "test_${name//[^A-Za-z0-9]/_}() { check_page $(printf %q "$file"); }"
done

run_tests "$@"
