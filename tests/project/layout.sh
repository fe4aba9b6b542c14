#!/usr/bin/env bash
# The sources keep to the layout that doc/architecture.md describes, and the manual to its length.
. "$(dirname "$0")/../cli/lib.sh"

# Prints "FOLDER USED" for each use that the table allows, a folder's own files among them.
allowed_uses() {
    awk -F '|' '$2 ~ /^ `[a-z0-9\/]*\/`/ {
        gsub(/[`,]/, "")
        nb_folders = split($2, folders, " ")
        nb_used    = split($4, used, " ")
        for (f = 1; f <= nb_folders; f++) {
            print folders[f], folders[f] "\n" folders[f], "libavcodec/\n" folders[f], "libavformat/"
            for (u = 1; u <= nb_used; u++) print folders[f], used[u]
        }
    }' "$ROOT/doc/architecture.md"
}

# forbidden_includes TREE: each include of one of our files that the table does not allow.
forbidden_includes() {
    local allowed file folder name target
    allowed=$(allowed_uses)
    while IFS= read -r file; do
        folder=${file%/*}/ folder=${folder/\/x86\//\/} folder=${folder/\/aarch64\//\/}
        [[ $folder == libavcodec/ || $allowed == *"$folder $folder"* ]] || echo "$file is in no listed folder"
        while IFS= read -r name; do
            for target in "${file%/*}/$name" "$name" "${file%%/*}/$name"; do
                [[ -f $1/$target ]] || continue
                target=$(realpath --relative-to="$1" "$1/$target")
                [[ ${target%/*} == "${file%/*}" ]] || grep -qx "$folder ${target%/*}/" <<<"$allowed" ||
                    echo "$file includes $target"
                break
            done
        done < <(sed -n 's/^ *[#%] *include "\(.*\)".*/\1/p' "$1/$file")
    done < <(cd "$1" && find fftools libav* -name '*.[chS]' -o -name '*.asm')
}

test_includes_follow_the_table() { expect_equal "$(forbidden_includes "$ROOT")none" none; }

test_a_forbidden_include_is_noticed() {
    mkdir -p fftools libavcodec/{hap/enc,x86/texture/rdo,texture/rdo,new}
    touch libavcodec/hap/variant.h libavcodec/hap/enc/input.h libavcodec/new/new.c
    echo '#include "libavcodec/hap/variant.h"' | tee libavcodec/{texture/rdo,x86/texture/rdo,hap/enc}/a.c >/dev/null
    echo '#include "enc/input.h"' >libavcodec/hap/a.c
    expect_equal "$(forbidden_includes "$PWD" | cut -d ' ' -f 1 | LC_ALL=C sort | xargs)" \
        "$(echo libavcodec/{hap/a,new/new,texture/rdo/a,x86/texture/rdo/a}.c)"
}

test_haps_own_folder_stays_small() {
    local files=("$ROOT"/libavcodec/hap/*.[ch])
    expect_at_least 16 ${#files[@]} 'the limit against the files in hap/'
}

test_the_manual_stays_short() {
    cd "$ROOT/doc"
    expect_at_least 18999 "$(cat ./*.md | wc -w)" 'the limit against the words of the manual'
    expect_at_least 1500 "$(wc -w <performance.md)" 'the limit against the words of performance.md'
}

run_tests "$@"
