clean::
	$(RM) $(CLEANSUFFIXES:%=libavcodec/x86/texture/rdo/%)

ifdef ARCH_X86_64
OBJS-$(CONFIG_TEXTURE_ENC)        += x86/texture/rdo/init.o
endif
ifeq ($(ARCH_X86_64)$(HAVE_SSE4),yesyes)
OBJS-$(CONFIG_TEXTURE_ENC)        += x86/texture/rdo/search_sse4.o
endif
ifeq ($(ARCH_X86_64)$(HAVE_AVX2),yesyes)
OBJS-$(CONFIG_TEXTURE_ENC)        += x86/texture/rdo/search_avx2.o
endif

libavcodec/x86/texture/rdo/%.o: CFLAGS += $(EXACT_FLOAT_CFLAGS)
