clean::
	$(RM) $(CLEANSUFFIXES:%=libavcodec/uvs/%)

OBJS-$(CONFIG_UVS_DECODER) += uvs/dec.o uvs/header.o uvs/planes.o
OBJS-$(CONFIG_UVS_ENCODER) += uvs/enc.o uvs/header.o uvs/planes.o
