clean::
	$(RM) $(CLEANSUFFIXES:%=libavcodec/hap/%) $(CLEANSUFFIXES:%=libavcodec/hap/snappy/%)

HAP_PARSER_OBJS = hap/parse.o hap/snappy/unpack.o
HAP_WRITER_OBJS = hap/write.o hap/snappy/pack_quick.o hap/snappy/pack_thorough.o

# The codec descriptor names the profiles, also in a build without the codec.
OBJS                              += hap/variant.o

OBJS-$(CONFIG_HAP_DECODER)        += hap/dec.o hap/reader.o $(HAP_PARSER_OBJS)
OBJS-$(CONFIG_HAP_REPACK_BSF)     += bsf/hap_repack.o $(HAP_WRITER_OBJS) $(HAP_PARSER_OBJS)
OBJS-$(CONFIG_HAPQA_EXTRACT_BSF)  += bsf/hap_extract.o $(HAP_PARSER_OBJS)

include $(SRC_PATH)/libavcodec/hap/enc/Makefile
