clean::
	$(RM) $(CLEANSUFFIXES:%=libavcodec/hap/%) $(CLEANSUFFIXES:%=libavcodec/hap/snappy/%)

HAP_PARSER_OBJS = hap/parse.o hap/unsnap.o
HAP_WRITER_OBJS = hap/write.o hap/snappy/quick.o hap/snappy/thorough.o

# The codec descriptor names the profiles, also in a build without the codec.
OBJS                              += hap/variant.o

OBJS-$(CONFIG_HAP_DECODER)        += hap/dec.o hap/reader.o $(HAP_PARSER_OBJS)
OBJS-$(CONFIG_HAP_REPACK_BSF)     += bsf/hap_repack.o $(HAP_WRITER_OBJS) $(HAP_PARSER_OBJS)
OBJS-$(CONFIG_HAPQA_EXTRACT_BSF)  += bsf/hap_extract.o $(HAP_PARSER_OBJS)

OBJS-$(CONFIG_HAP_ENCODER)        += hap/enc.o hap/advice.o hap/changes.o hap/choice.o hap/conversion.o \
                                     hap/input.o hap/input_half.o hap/input_strip.o hap/inputdsp.o    \
                                     hap/output.o hap/duration.o hap/textures.o $(HAP_WRITER_OBJS)

-include $(SRC_PATH)/libavcodec/hap/shrink/Makefile
-include $(SRC_PATH)/libavcodec/$(ARCH)/hap/Makefile
