clean::
	$(RM) $(CLEANSUFFIXES:%=libavcodec/aarch64/texture/dec/%)

OBJS-$(CONFIG_TEXTURE_DEC)        += aarch64/texture/dec/bptc_init.o aarch64/texture/dec/s3tc_init.o \
                                     texture/dec/bptc_plans.o
NEON-OBJS-$(CONFIG_TEXTURE_DEC)   += aarch64/texture/dec/bptc_neon.o aarch64/texture/dec/s3tc_neon.o
