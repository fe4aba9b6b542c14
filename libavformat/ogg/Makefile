clean::
	$(RM) $(CLEANSUFFIXES:%=libavformat/ogg/%) $(CLEANSUFFIXES:%=libavformat/ogg/uvs/%)

# The UVS mapping, so far the only user of this folder, is built along with either side of the codec.
UVS_OGG_DEMUXER = $(and $(CONFIG_OGG_DEMUXER),$(or $(CONFIG_UVS_DECODER),$(CONFIG_UVS_ENCODER)))
UVS_OGG_MUXER   = $(and $(CONFIG_OGG_MUXER),$(or $(CONFIG_UVS_DECODER),$(CONFIG_UVS_ENCODER)))
UVS_OGG         = $(or $(UVS_OGG_DEMUXER),$(UVS_OGG_MUXER))

OBJS-$(UVS_OGG)         += ogg/crc.o ogg/page.o ogg/uvs/clock.o ogg/uvs/color.o
OBJS-$(UVS_OGG_DEMUXER) += ogg/audio.o ogg/buffer.o ogg/sync.o              \
                           ogg/uvs/dec.o ogg/uvs/frames.o ogg/uvs/headers.o \
                           ogg/uvs/pages.o ogg/uvs/seek.o
OBJS-$(UVS_OGG_MUXER)   += ogg/queue.o ogg/uvs/enc.o
SHLIBOBJS-$(UVS_OGG)    += ogg/uvs/codec_header.o

-include $(SRC_PATH)/libavformat/$(ARCH)/ogg/Makefile
