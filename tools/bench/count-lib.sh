# shellcheck shell=bash
# Source this after lib.sh. It counts the AArch64 instructions that a program executes under qemu.
# A count is exact and repeatable, but it is not a time: instructions differ in cost.

ARM_BUILD=${ARM_BUILD:-aarch64}
STOCK_ARM_BUILD=${STOCK_ARM_BUILD:-stock-aarch64}
ARM_ROOT=/usr/aarch64-linux-gnu

# need_arm_builds: configure ours and stock's, unless they are there. Ends the script if the tools are missing.
need_arm_builds() {
    local cross=(--profile=minimal --disable-shared --disable-ffplay --disable-doc --arch=aarch64 --target-os=linux
        --cross-prefix=aarch64-linux-gnu- --target-exec="qemu-aarch64 -L $ARM_ROOT")
    if ! have qemu-aarch64 || ! have aarch64-linux-gnu-gcc; then
        say "Skipping the ARM counts: tools/install-packages arm installs what they need."
        exit 0
    fi
    is_configured "$ARM_BUILD" || ensure_build "$ARM_BUILD" "${cross[@]}"
    is_configured "$STOCK_ARM_BUILD" || ensure_build "$STOCK_ARM_BUILD" --stock "${cross[@]}" \
        --disable-{everything,programs,avdevice,avfilter,swscale,swresample} \
        --enable-decoder=hap,rpza --enable-demuxer=mov --enable-protocol=file
}

# instructions PROGRAM ARGUMENT...: the count for one whole run.
# qemu lists a run of straight code when it first translates it, and logs its address each time that it is executed.
instructions() {
    { qemu-aarch64 -L "$ARM_ROOT" -d in_asm,exec,nochain -D /dev/fd/3 "$@" >/dev/null; } 3>&1 | awk -F / '
        /^Trace/ { runs[$2]++; next }
        /^IN:/ { start = ""; next }
        /^0x/ {
            if (start == "") {
                start = substr($0, 3, index($0, ":") - 3)
                start = substr("0000000000000000", length(start) + 1) start
                size[start] = 0
            }
            size[start]++
        }
        END {
            for (start in runs) {
                if (!(start in size)) {
                    print "error: this qemu does not list the instructions that it translates" >"/dev/stderr"
                    exit 1
                }
                total += runs[start] * size[start]
            }
            printf "%.0f\n", total
        }'
}

# instructions_each UNITS COMMAND... -- COMMAND...: the second command does UNITS more work than the first.
# Prints the instructions for one unit, so that starting the program is left out.
instructions_each() {
    local units=$1 first=() less more
    shift
    while [[ $1 != -- ]]; do first+=("$1") && shift; done
    less=$(instructions "${first[@]}")
    more=$(instructions "${@:2}")
    calc "($more - $less) / $units" %.1f
}

# decoding_instructions BUILD FILE UNITS [OPTIONS]: for each of the UNITS in the file's video, decoder alone.
# decode_rate.c explains OPTIONS; cpuflags=0 gives the C code.
decoding_instructions() {
    local decode
    decode=$(program decode_rate "$1")
    instructions_each "$3" "$decode" "$2" "passes=1:${4:-}" -- "$decode" "$2" "passes=2:${4:-}"
}
