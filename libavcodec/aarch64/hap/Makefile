clean::
	$(RM) $(CLEANSUFFIXES:%=libavcodec/aarch64/hap/%)

OBJS-$(CONFIG_HAP_ENCODER)      += aarch64/hap/inputdsp_init.o
NEON-OBJS-$(CONFIG_HAP_ENCODER) += aarch64/hap/inputdsp_neon.o
