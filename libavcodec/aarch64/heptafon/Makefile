clean::
	$(RM) $(CLEANSUFFIXES:%=libavcodec/aarch64/heptafon/%)

NEON-OBJS-$(CONFIG_HEPTAFON_DECODER) += aarch64/heptafon/dsp_init.o aarch64/heptafon/dsp_neon.o
NEON-OBJS-$(CONFIG_HEPTAFON_ENCODER) += aarch64/heptafon/dsp_init.o aarch64/heptafon/dsp_neon.o \
                                        aarch64/heptafon/trial_init.o aarch64/heptafon/trial_neon.o
