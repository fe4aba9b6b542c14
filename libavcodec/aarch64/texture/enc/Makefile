clean::
	$(RM) $(CLEANSUFFIXES:%=libavcodec/aarch64/texture/enc/%)

OBJS-$(CONFIG_TEXTURE_ENC)        += aarch64/texture/enc/init.o
ifdef HAVE_INTRINSICS_NEON
OBJS-$(CONFIG_TEXTURE_ENC)        += aarch64/texture/enc/bptc_neon.o aarch64/texture/enc/s3tc_neon.o
endif

libavcodec/aarch64/texture/enc/%_neon.o: CFLAGS += $(EXACT_FLOAT_CFLAGS)
