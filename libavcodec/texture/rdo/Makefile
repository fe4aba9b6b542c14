clean::
	$(RM) $(CLEANSUFFIXES:%=libavcodec/texture/rdo/%)

TEXTURE_RDO_OBJS = cost.o dsp.o formats.o history.o search.o subblock_bc7.o subblock_s3tc.o subblock_search.o \
                   target.o

OBJS-$(CONFIG_TEXTURE_ENC)        += $(TEXTURE_RDO_OBJS:%=texture/rdo/%)

-include $(SRC_PATH)/libavcodec/$(ARCH)/texture/rdo/Makefile
