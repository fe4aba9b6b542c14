clean::
	$(RM) $(CLEANSUFFIXES:%=libavcodec/heptafon/%)

OBJS-$(CONFIG_HEPTAFON_DECODER)        += heptafon/dec.o heptafon/dsp.o heptafon/sector.o

ifeq ($(ARCH_X86_64)$(HAVE_X86ASM),yesyes)
OBJS-$(CONFIG_HEPTAFON_DECODER)        += x86/heptafon_dsp_init.o
X86ASM-OBJS-$(CONFIG_HEPTAFON_DECODER) += x86/heptafon_dsp.o
endif
