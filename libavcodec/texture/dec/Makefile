clean::
	$(RM) $(CLEANSUFFIXES:%=libavcodec/texture/dec/%)

OBJS-$(CONFIG_TEXTURE_DEC)        += texture/dec/bptc.o texture/dec/s3tc.o

-include $(SRC_PATH)/libavcodec/$(ARCH)/texture/dec/Makefile
