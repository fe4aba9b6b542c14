clean::
	$(RM) $(CLEANSUFFIXES:%=libavcodec/x86/texture/enc/%)

ifdef ARCH_X86_64
OBJS-$(CONFIG_TEXTURE_ENC)        += x86/texture/enc/init.o
endif
ifeq ($(ARCH_X86_64)$(HAVE_SSE4),yesyes)
OBJS-$(CONFIG_TEXTURE_ENC)        += x86/texture/enc/bptc_sse4.o x86/texture/enc/s3tc_sse4.o
endif
ifeq ($(ARCH_X86_64)$(HAVE_AVX2),yesyes)
OBJS-$(CONFIG_TEXTURE_ENC)        += x86/texture/enc/bptc_avx2.o x86/texture/enc/s3tc_avx2.o
endif
ifeq ($(ARCH_X86_64)$(HAVE_AVX512ICL),yesyes)
OBJS-$(CONFIG_TEXTURE_ENC)        += x86/texture/enc/bptc_avx512icl.o x86/texture/enc/s3tc_avx512icl.o
endif

libavcodec/x86/texture/enc/%.o: CFLAGS += $(EXACT_FLOAT_CFLAGS)
