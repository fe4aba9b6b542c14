# shellcheck shell=bash
# The options that each --profile hands to FFmpeg's configure, one a line.

# Debug information slows the build down, and nothing installs the manual's text form.
profile_full() { printf '%s\n' --disable-debug --disable-txtpages; }

# Our formats and their containers alone: the fastest build.
profile_minimal() {
    printf '%s\n' --disable-everything --disable-network --disable-debug \
        --disable-htmlpages --disable-txtpages \
        --enable-decoder='hap,rpza,h2o*,heptafon,uvs,rawvideo,wrapped_avframe,pcm_u8,pcm_s16le' \
        --enable-encoder='hap,rpza,h2o*,heptafon,uvs,rawvideo,wrapped_avframe,pcm_u8,pcm_s16le' \
        --enable-demuxer='h2o,heptafon,rpza,hpz,qtif,pict,ogg,mov,avi,wav,rawvideo,pcm_u8,pcm_s16le' \
        --enable-muxer='h2o,heptafon,hpz,ogg,ogv,mov,avi,wav,rawvideo,pcm_u8,pcm_s16le' \
        --enable-muxer='null,md5,crc,framecrc,framemd5' \
        --enable-bsf='hap*,h2o*,rpza*' --enable-hwaccel='hap*' --enable-filter='scale,aresample' \
        --enable-protocol='file,fd,pipe,md5'
}

# Ours and what their tests use, for the builds that only run those.
profile_lean() {
    profile_minimal
    local codecs='aac,flac,vorbis,png,gif,exr,prores,ffv1,mpeg4,mjpeg,pcm_s16be,pcm_s24le,pcm_s32le,pcm_f32le'
    printf '%s\n' \
        --enable-decoder="$codecs,qdraw,qtrle,pcm_f64le" --enable-encoder="$codecs,prores_ks,qtrle" \
        --enable-parser='aac,flac,vorbis,png,gif,mpeg4video,mjpeg' \
        --enable-demuxer='matroska,nut,m4v,aac,flac,gif,image2,image2pipe,concat,pcm_f32le' \
        --enable-demuxer='image_png_pipe,image_exr_pipe,image_jpeg_pipe,image_qdraw_pipe' \
        --enable-muxer='mp4,ipod,matroska,matroska_audio,nut,oga,adts,flac,gif,image2,image2pipe' \
        --enable-muxer='hash,framehash,streamhash,pcm_f32le' \
        --enable-bsf='noise,setts,null,extract_extradata' --enable-indev=lavfi \
        --enable-filter='crop,pad,fps,setpts,setsar,setdar,setfield,setparams,select,split,copy,loop,tile' \
        --enable-filter='overlay,hstack,vstack,xstack,concat,fade,reverse,palettegen,paletteuse,geq,noise' \
        --enable-filter='alphamerge,alphaextract,extractplanes,mergeplanes,separatefields,weave,fieldorder,yadif' \
        --enable-filter='psnr,ssim,showinfo,settb,lut,lutrgb,*premultiply*' \
        --enable-filter='volume,pan,amix,amerge,apad,afade,aloop,asplit,asetpts,asetrate,asetnsamples,astats' \
        --enable-filter='testsrc,testsrc2,color,rgbtestsrc,yuvtestsrc,smptebars,smptehdbars,gradients,mandelbrot' \
        --enable-filter='nullsrc,sine,anullsrc,anoisesrc,aevalsrc,movie,amovie' \
        --enable-filter='hwupload,hwdownload,transpose_vulkan'
}

# Ours and the everyday formats.
profile_quick() {
    profile_lean
    local delivery='h264,hevc,vp8,vp9,theora,mpeg1video,mpeg2video,h263,flv,msmpeg4v?,wmv1,wmv2'
    local editing='dnxhd,cfhd,dxv,notchlc,dvvideo,v210,utvideo'
    local pictures='tiff,targa,dpx,bmp,webp,apng'
    local audio='mp2,mp3,mp3float,aac_latm,ac3,eac3,opus,alac,wmav1,wmav2,wmapro,wmalossless,dvaudio,pcm_*'
    local old_video='cinepak,smc,svq1,svq3,mjpegb,eightbps,msvideo1,msrle'
    local old_audio='mace3,mace6,qdm2,qdmc,adpcm_ima_qt,adpcm_ima_wav,adpcm_ms'
    printf '%s\n' \
        --enable-decoder="$delivery,$editing,$pictures,$audio,$old_video,$old_audio" \
        --enable-encoder='tiff,ac3,alac,pcm_[fsu]*' \
        --enable-parser='h264,hevc,vp3,vp8,vp9,mpegvideo,h263,dnxhd,dpx,bmp,webp' \
        --enable-parser='mpegaudio,aac_latm,ac3,opus,dvaudio' \
        --enable-demuxer='mpegts,mpegps,mpegvideo,h264,hevc,ivf,asf,flv,mxf,dv,apng,yuv4mpegpipe' \
        --enable-demuxer='mp3,ac3,eac3,aiff,caf,w64,au,pcm_*' \
        --enable-demuxer='image_tiff_pipe,image_dpx_pipe,image_bmp_pipe,image_webp_pipe' \
        --enable-muxer='webm,mp3,opus,aiff,yuv4mpegpipe,pcm_*'
    # FFmpeg's tests of the components above use these without saying so.
    printf '%s\n' --enable-decoder=pgmyuv --enable-encoder=h263p --enable-muxer=ismv --enable-filter=channelmap
}

# profile_libraries PROFILE: the external libraries that it takes if they are installed.
profile_libraries() {
    echo libsnappy
    [[ $1 != full && $1 != quick ]] || printf '%s\n' libdav1d libvpx libopus libvorbis libmp3lame libx264
    [[ $1 != full ]] || printf '%s\n' libzimg libfreetype libharfbuzz libfontconfig
}

# library_codecs LIBRARY: what a profile that is not full takes from an external library.
library_codecs() {
    case $1 in
    libdav1d) echo --enable-decoder=libdav1d ;;
    # FFmpeg's own VP9 decoder drops WebM's alpha, and is the slowest of all to build.
    libvpx) printf '%s\n' --enable-encoder=libvpx_vp8,libvpx_vp9 --enable-decoder=libvpx_vp9 --disable-decoder=vp9 ;;
    libopus | libvorbis | libmp3lame | libx264) echo "--enable-encoder=$1" ;;
    libzimg) echo --enable-filter=zscale,tonemap ;;
    libharfbuzz) echo --enable-filter=drawtext ;;
    esac
}
