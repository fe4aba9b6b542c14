clean::
	$(RM) $(CLEANSUFFIXES:%=libavcodec/x86/heptafon/%)

ifeq ($(ARCH_X86_64)$(HAVE_X86ASM),yesyes)
OBJS-$(CONFIG_HEPTAFON_DECODER)        += x86/heptafon/dsp_init.o
OBJS-$(CONFIG_HEPTAFON_ENCODER)        += x86/heptafon/dsp_init.o x86/heptafon/trial_init.o
X86ASM-OBJS-$(CONFIG_HEPTAFON_DECODER) += x86/heptafon/dsp.o
X86ASM-OBJS-$(CONFIG_HEPTAFON_ENCODER) += x86/heptafon/dsp.o x86/heptafon/trial.o
endif
