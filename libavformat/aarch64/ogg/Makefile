clean::
	$(RM) $(CLEANSUFFIXES:%=libavformat/aarch64/ogg/%)

NEON-OBJS-$(UVS_OGG) += aarch64/ogg/crc_init.o aarch64/ogg/crc_pmull.o
