clean::
	$(RM) $(CLEANSUFFIXES:%=libavcodec/hap/shrink/%)

OBJS-$(CONFIG_HAP_ENCODER)        += hap/shrink/bc7.o hap/shrink/dsp.o hap/shrink/format.o hap/shrink/history.o \
                                     hap/shrink/s3tc.o hap/shrink/search.o hap/shrink/shrink.o

ifeq ($(ARCH_X86_64)$(HAVE_AVX2),yesyes)
OBJS-$(CONFIG_HAP_ENCODER)        += x86/hap/shrink_avx2.o
endif
