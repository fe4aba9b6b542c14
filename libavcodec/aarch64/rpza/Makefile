clean::
	$(RM) $(CLEANSUFFIXES:%=libavcodec/aarch64/rpza/%)

NEON-OBJS-$(CONFIG_RPZA_DECODER) += aarch64/rpza/dsp_init.o aarch64/rpza/dsp_neon.o
