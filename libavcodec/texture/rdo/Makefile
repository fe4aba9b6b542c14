clean::
	$(RM) $(CLEANSUFFIXES:%=libavcodec/texture/rdo/%)

OBJS-$(CONFIG_TEXTURE_ENC)        += texture/rdo/history.o texture/rdo/search.o texture/rdo/search_c.o

libavcodec/texture/rdo/search_c.o: CFLAGS += $(EXACT_FLOAT_CFLAGS)

-include $(SRC_PATH)/libavcodec/$(ARCH)/texture/rdo/Makefile
