#!/usr/bin/env bash
# The BC7 and BC6H kernels beside other decoders', on a clip's first frame.
#   BC7DECOMP     a shared object with bc7decomp, from github.com/richgel999/bc7enc_rdo
#   BCDEC         a shared object with github.com/iOrange/bcdec
#   HAP_R_CLIP    a Hap R file; without one, a photograph is encoded
#   HAP_HDR_CLIP  a Hap HDR file, likewise
# For doc/performance.md, the clips are bcdec's dice_bc7.dds and BCnEncoder.NET's test_hdr_kiara_bc6h.dds, each wrapped
# as a frame. Stock FFmpeg reads neither variant, so it cannot be the peer.
. "$(dirname "$0")/lib.sh"

# kernel_row KERNEL FORMAT CLIP PEER PEER_VARIABLE
kernel_row() {
    local kernel=$1 format=$2 clip=$3 peer=$4 library=${!5:-} size rates
    if [[ ! $library ]]; then
        say "Skipping the $kernel kernel: $5 is not set"
        return
    fi
    if [[ ! $clip ]]; then
        clip=$WORK/photograph.mov
        ff -i "$(mosaic 1024 512)" -c:v hap -format "$format" "$clip"
    fi
    size=$("$FFPROBE" -v error -select_streams v:0 -show_entries stream=width,height -of csv=p=0 "$clip")
    ff -i "$clip" -map 0:v:0 -frames:v 1 -c:v copy -bsf:v hap_repack=compressor=none:chunks=1 \
        -f rawvideo "$WORK/frame"
    # dlopen would look for a bare name among the system's libraries.
    [[ $library == */* ]] || library=./$library
    rates=$("$(program bptc_rate)" "$WORK/frame" "${size%,*}" "${size#*,}" "$library")
    compare "$kernel kernel, ${clip##*/}" "$peer" Mpx/s "${rates% *}" "${rates#* }"
}

compare_table 'Hap R and Hap HDR kernels'
kernel_row BC7 hap_r "${HAP_R_CLIP:-}" bc7decomp BC7DECOMP
kernel_row BC6H hap_hdr "${HAP_HDR_CLIP:-}" bcdec BCDEC
