clean::
	$(RM) $(CLEANSUFFIXES:%=libavcodec/hap/%) $(CLEANSUFFIXES:%=libavcodec/hap/snappy/%)

HEADERS += hap_texture.h

HAP_WRITER_OBJS = hap/write.o hap/snappy/pack_guided.o hap/snappy/pack_quick.o hap/snappy/pack_thorough.o \
                  hap/snappy/pack_ycocg.o

# The public functions and the codec descriptor's profiles are there also in a build without the codec.
OBJS                              += hap/parse.o hap/snappy/unpack.o hap/texture_api.o hap/variant.o

OBJS-$(CONFIG_HAP_DECODER)        += hap/dec.o hap/reader.o
OBJS-$(CONFIG_HAP_VULKAN_HWACCEL) += hap/vulkan.o vulkan_decode.o vulkan/hap_bc6h.comp.spv.o \
                                     vulkan/hap_bc7.comp.spv.o vulkan/hap_s3tc.comp.spv.o
OBJS-$(CONFIG_HAP_CHECK_BSF)      += bsf/hap_check.o bsf/hap_survey.o bsf/hap_threads.o
OBJS-$(CONFIG_HAP_CROP_BSF)       += bsf/hap_crop.o bsf/hap_framing.o bsf/hap_threads.o hap/reader.o $(HAP_WRITER_OBJS)
OBJS-$(CONFIG_HAP_REPACK_BSF)     += bsf/hap_repack.o bsf/hap_framing.o bsf/hap_threads.o $(HAP_WRITER_OBJS)
OBJS-$(CONFIG_HAPQA_EXTRACT_BSF)  += bsf/hap_extract.o

include $(SRC_PATH)/libavcodec/hap/enc/Makefile
