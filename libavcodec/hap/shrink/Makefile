clean::
	$(RM) $(CLEANSUFFIXES:%=libavcodec/hap/shrink/%)

OBJS-$(CONFIG_HAP_ENCODER)        += $(addprefix hap/shrink/,bc7.o choice.o dsp.o format.o history.o \
                                                             part_search.o s3tc.o search.o shrink.o)

ifeq ($(ARCH_X86_64)$(HAVE_AVX2),yesyes)
OBJS-$(CONFIG_HAP_ENCODER)        += x86/hap/shrink_avx2.o
endif
ifeq ($(ARCH_AARCH64)$(HAVE_INTRINSICS_NEON),yesyes)
OBJS-$(CONFIG_HAP_ENCODER)        += aarch64/hap/shrink_neon.o
endif
