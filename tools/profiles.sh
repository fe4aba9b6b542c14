# shellcheck shell=bash
# The options that each --profile hands to FFmpeg's configure, one a line.

profile_full() { :; }

# Our formats and their containers alone: the fastest build.
profile_minimal() {
    printf '%s\n' --disable-everything --disable-network --disable-debug \
        --disable-htmlpages --disable-txtpages \
        --enable-decoder='hap,rpza,h2o*,heptafon,uvs,rawvideo,wrapped_avframe,pcm_u8,pcm_s16le' \
        --enable-encoder='hap,rpza,h2o*,heptafon,uvs,rawvideo,wrapped_avframe,pcm_u8,pcm_s16le' \
        --enable-demuxer='h2o,heptafon,ogg,mov,avi,wav,rawvideo,pcm_u8,pcm_s16le' \
        --enable-muxer='h2o,heptafon,ogg,ogv,mov,avi,wav,rawvideo,pcm_u8,pcm_s16le' \
        --enable-muxer='null,md5,crc,framecrc,framemd5' \
        --enable-bsf='hap*' --enable-filter='scale,aresample' --enable-protocol='file,fd,pipe,md5'
}

# Ours and the everyday formats.
profile_quick() {
    profile_minimal
    local codecs='aac,flac,vorbis,png,gif,exr,prores,ffv1,mpeg4,mjpeg,pcm_s16be,pcm_s24le,pcm_s32le,pcm_f32le'
    printf '%s\n' \
        --enable-decoder="$codecs,h264,mp3,mp3float,pcm_f64le" --enable-encoder="$codecs,prores_ks" \
        --enable-parser='h264,aac,mpegaudio,flac,vorbis,png,gif,mpeg4video,mjpeg' \
        --enable-demuxer='matroska,nut,h264,m4v,aac,mp3,flac,gif,image2,image2pipe,concat,pcm_f32le' \
        --enable-demuxer='image_png_pipe,image_exr_pipe,image_jpeg_pipe' \
        --enable-muxer='mp4,ipod,matroska,matroska_audio,nut,oga,adts,flac,gif,image2,image2pipe' \
        --enable-muxer='hash,framehash,streamhash,pcm_f32le' \
        --enable-bsf='noise,setts,null' --enable-indev=lavfi \
        --enable-filter='crop,pad,fps,setpts,setsar,setdar,setfield,setparams,select,split,copy,loop,tile' \
        --enable-filter='overlay,hstack,vstack,xstack,concat,fade,reverse,palettegen,paletteuse,geq,noise' \
        --enable-filter='alphamerge,alphaextract,extractplanes,mergeplanes,separatefields,weave,fieldorder,yadif' \
        --enable-filter='psnr,ssim,showinfo,settb,lut,lutrgb,*premultiply*' \
        --enable-filter='volume,pan,amix,amerge,apad,afade,aloop,asplit,asetpts,asetrate,asetnsamples,astats' \
        --enable-filter='testsrc,testsrc2,color,rgbtestsrc,yuvtestsrc,smptebars,smptehdbars,gradients,mandelbrot' \
        --enable-filter='nullsrc,sine,anullsrc,anoisesrc,aevalsrc,movie,amovie'
    # FFmpeg's tests of the components above use these without saying so.
    printf '%s\n' --enable-decoder=pgmyuv --enable-encoder=h263p --enable-muxer=ismv --enable-filter=channelmap
}
