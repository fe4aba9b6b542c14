clean::
	$(RM) $(CLEANSUFFIXES:%=libavcodec/x86/rpza/enc/%)

ifdef ARCH_X86_64
RPZA_SEARCHES-$(HAVE_SSE4)        += sse4
RPZA_SEARCHES-$(HAVE_AVX2)        += avx2
RPZA_SEARCHES-$(HAVE_AVX512ICL)   += avx512icl
OBJS-$(CONFIG_RPZA_ENCODER)       += x86/rpza/enc/init.o $(RPZA_SEARCHES-yes:%=x86/rpza/enc/search_%.o)
endif

libavcodec/x86/rpza/enc/%.o: CFLAGS += $(EXACT_FLOAT_CFLAGS)

# The fits are long chains of dependent operations. On x86, GCC interleaves them only if asked, which gains a tenth.
libavcodec/x86/rpza/enc/search_%.o: CFLAGS += $(if $(filter gcc,$(CC_IDENT)),-fschedule-insns -fsched-pressure)
