OBJS-$(CONFIG_HAP_ENCODER)        += hap/enc.o hap/enc_flat.o hap/enc_input.o hap/encdsp.o

ifdef ARCH_X86_64
OBJS-$(CONFIG_HAP_ENCODER)        += $(if $(HAVE_SSE4),x86/hap_encdsp_sse4.o) \
                                     $(if $(HAVE_AVX2),x86/hap_encdsp_avx2.o)
endif
