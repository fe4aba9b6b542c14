clean::
	$(RM) $(CLEANSUFFIXES:%=libavcodec/hap/%)

HAP_PARSER_OBJS = hap/parse.o hap/unsnap.o

# The codec descriptor names the profiles, also in a build without the codec.
OBJS                              += hap/variant.o

OBJS-$(CONFIG_HAP_DECODER)        += hap/dec.o hap/huge_pages.o hap/s3tc.o $(HAP_PARSER_OBJS)
OBJS-$(CONFIG_HAP_ENCODER)        += hap/write.o
OBJS-$(CONFIG_HAP_REPACK_BSF)     += bsf/hap_repack.o hap/write.o $(HAP_PARSER_OBJS)
OBJS-$(CONFIG_HAPQA_EXTRACT_BSF)  += bsf/hap_extract.o $(HAP_PARSER_OBJS)

ifeq ($(ARCH_X86_64)$(HAVE_X86ASM),yesyes)
OBJS-$(CONFIG_HAP_DECODER)        += x86/hap_s3tc_init.o
X86ASM-OBJS-$(CONFIG_HAP_DECODER) += x86/hap_s3tc.o
endif

include $(sort $(wildcard $(SRC_PATH)/libavcodec/hap/*.mak))
