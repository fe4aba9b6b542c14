# The Ogg mapping is built along with either side of the codec.
UVS_OGG_DEMUXER = $(and $(CONFIG_OGG_DEMUXER),$(or $(CONFIG_UVS_DECODER),$(CONFIG_UVS_ENCODER)))
UVS_OGG_MUXER   = $(and $(CONFIG_OGG_MUXER),$(or $(CONFIG_UVS_DECODER),$(CONFIG_UVS_ENCODER)))

OBJS-$(UVS_OGG_DEMUXER) += oggpage.o ogguvs_clock.o oggparseuvs.o \
                           ogguvs_frames.o ogguvs_pages.o ogguvs_seek.o
OBJS-$(UVS_OGG_MUXER)   += oggpage.o ogguvs_clock.o oggencuvs.o oggqueue.o

SHLIBOBJS-$(or $(UVS_OGG_DEMUXER),$(UVS_OGG_MUXER)) += uvs_header.o
