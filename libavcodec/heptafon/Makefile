clean::
	$(RM) $(CLEANSUFFIXES:%=libavcodec/heptafon/%)

OBJS-$(CONFIG_HEPTAFON_DECODER)        += heptafon/dec.o heptafon/dsp.o heptafon/sector.o
OBJS-$(CONFIG_HEPTAFON_ENCODER)        += heptafon/enc.o heptafon/dsp.o heptafon/sector.o \
                                          heptafon/analysis.o heptafon/beam.o            \
                                          heptafon/search.o heptafon/trial.o

ifeq ($(ARCH_X86_64)$(HAVE_X86ASM),yesyes)
OBJS-$(CONFIG_HEPTAFON_DECODER)        += x86/heptafon_dsp_init.o
OBJS-$(CONFIG_HEPTAFON_ENCODER)        += x86/heptafon_dsp_init.o x86/heptafon_trial_init.o
X86ASM-OBJS-$(CONFIG_HEPTAFON_DECODER) += x86/heptafon_dsp.o
X86ASM-OBJS-$(CONFIG_HEPTAFON_ENCODER) += x86/heptafon_dsp.o x86/heptafon_trial.o
endif
