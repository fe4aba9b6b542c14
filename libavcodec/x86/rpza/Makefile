clean::
	$(RM) $(CLEANSUFFIXES:%=libavcodec/x86/rpza/%)

ifeq ($(ARCH_X86_64)$(HAVE_X86ASM),yesyes)
OBJS-$(CONFIG_RPZA_DECODER)        += x86/rpza/dsp_init.o
X86ASM-OBJS-$(CONFIG_RPZA_DECODER) += x86/rpza/dsp.o
endif
