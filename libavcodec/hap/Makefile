clean::
	$(RM) $(CLEANSUFFIXES:%=libavcodec/hap/%)

HAP_PARSER_OBJS = hap/parse.o hap/unsnap.o

# The codec descriptor names the profiles, also in a build without the codec.
OBJS                              += hap/variant.o

OBJS-$(CONFIG_HAP_DECODER)        += hap/dec.o hap/reader.o $(HAP_PARSER_OBJS)
OBJS-$(CONFIG_HAP_REPACK_BSF)     += bsf/hap_repack.o hap/write.o $(HAP_PARSER_OBJS)
OBJS-$(CONFIG_HAPQA_EXTRACT_BSF)  += bsf/hap_extract.o $(HAP_PARSER_OBJS)

OBJS-$(CONFIG_HAP_ENCODER)        += hap/enc.o hap/advice.o hap/changes.o hap/choice.o hap/conversion.o \
                                     hap/input.o hap/input_half.o hap/input_strip.o hap/inputdsp.o    \
                                     hap/textures.o hap/write.o

-include $(SRC_PATH)/libavcodec/$(ARCH)/hap/Makefile
