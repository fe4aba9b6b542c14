clean::
	$(RM) $(CLEANSUFFIXES:%=libavcodec/uvs/%)

OBJS-$(CONFIG_UVS_DECODER) += uvs/dec.o uvs/layout.o uvs/parse.o uvs/planes.o uvs/write.o
OBJS-$(CONFIG_UVS_ENCODER) += uvs/enc.o uvs/layout.o uvs/parse.o uvs/planes.o uvs/write.o
