clean::
	$(RM) $(CLEANSUFFIXES:%=libavcodec/texture/%)

OBJS-$(CONFIG_TEXTURE_DEC)        += texture/bptc_tables.o
OBJS-$(CONFIG_TEXTURE_ENC)        += texture/bptc_tables.o

include $(SRC_PATH)/libavcodec/texture/dec/Makefile
include $(SRC_PATH)/libavcodec/texture/enc/Makefile
include $(SRC_PATH)/libavcodec/texture/rdo/Makefile
