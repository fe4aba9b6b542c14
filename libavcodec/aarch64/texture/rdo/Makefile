clean::
	$(RM) $(CLEANSUFFIXES:%=libavcodec/aarch64/texture/rdo/%)

OBJS-$(CONFIG_TEXTURE_ENC)        += aarch64/texture/rdo/init.o
ifdef HAVE_INTRINSICS_NEON
OBJS-$(CONFIG_TEXTURE_ENC)        += aarch64/texture/rdo/search_neon.o
endif

libavcodec/aarch64/texture/rdo/search_neon.o: CFLAGS += $(EXACT_FLOAT_CFLAGS)
