clean::
	$(RM) $(CLEANSUFFIXES:%=libavcodec/aarch64/hap/enc/%)

OBJS-$(CONFIG_HAP_INPUT)      += aarch64/hap/enc/inputdsp_init.o
NEON-OBJS-$(CONFIG_HAP_INPUT) += aarch64/hap/enc/inputdsp_neon.o
