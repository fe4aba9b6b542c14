clean::
	$(RM) $(CLEANSUFFIXES:%=libavcodec/hap/%)

HAP_PARSER_OBJS = hap/parse.o hap/unsnap.o

# The codec descriptor names the profiles, also in a build without the codec.
OBJS                              += hap/variant.o

OBJS-$(CONFIG_HAP_DECODER)        += hap/dec.o hap/reader.o $(HAP_PARSER_OBJS)
OBJS-$(CONFIG_HAP_ENCODER)        += hap/enc.o hap/enc_input.o hap/write.o
OBJS-$(CONFIG_HAP_REPACK_BSF)     += bsf/hap_repack.o hap/write.o $(HAP_PARSER_OBJS)
OBJS-$(CONFIG_HAPQA_EXTRACT_BSF)  += bsf/hap_extract.o $(HAP_PARSER_OBJS)
