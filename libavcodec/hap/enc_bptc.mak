OBJS-$(CONFIG_HAP_ENCODER)        += hap/enc_bptc.o hap/enc_bptc_pack.o

ifeq ($(ARCH_X86_64)$(HAVE_SSE4),yesyes)
OBJS-$(CONFIG_HAP_ENCODER)        += x86/hap_enc_bptc_sse4.o
endif
ifeq ($(ARCH_X86_64)$(HAVE_AVX2),yesyes)
OBJS-$(CONFIG_HAP_ENCODER)        += x86/hap_enc_bptc_avx2.o
endif

# The search uses floats, and gives the same bytes everywhere only if each
# operation is rounded by itself: no fused multiply-add, and no x87.
libavcodec/hap/enc_bptc.o libavcodec/x86/hap_enc_bptc_sse4.o libavcodec/x86/hap_enc_bptc_avx2.o: \
    CFLAGS += -fno-fast-math -fno-math-errno -ffp-contract=off $(if $(ARCH_X86_32),-msse2 -mfpmath=sse)
