clean::
	$(RM) $(CLEANSUFFIXES:%=libavcodec/rpza/%)

OBJS-$(CONFIG_RPZA_DECODER)        += rpza/dec.o rpza/dsp.o

ifeq ($(ARCH_X86_64)$(HAVE_X86ASM),yesyes)
OBJS-$(CONFIG_RPZA_DECODER)        += x86/rpza_dsp_init.o
X86ASM-OBJS-$(CONFIG_RPZA_DECODER) += x86/rpza_dsp.o
endif
