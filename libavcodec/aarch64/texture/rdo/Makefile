clean::
	$(RM) $(CLEANSUFFIXES:%=libavcodec/aarch64/texture/rdo/%)

ifdef HAVE_INTRINSICS_NEON
OBJS-$(CONFIG_TEXTURE_ENC)        += aarch64/texture/rdo/dsp_neon.o
endif
