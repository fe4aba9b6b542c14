clean::
	$(RM) $(CLEANSUFFIXES:%=libavcodec/x86/texture/rdo/%)

ifeq ($(ARCH_X86_64)$(HAVE_AVX2),yesyes)
OBJS-$(CONFIG_TEXTURE_ENC)        += x86/texture/rdo/dsp_avx2.o
endif
