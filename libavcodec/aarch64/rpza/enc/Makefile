clean::
	$(RM) $(CLEANSUFFIXES:%=libavcodec/aarch64/rpza/enc/%)

OBJS-$(CONFIG_RPZA_ENCODER)       += aarch64/rpza/enc/init.o
ifdef HAVE_INTRINSICS_NEON
OBJS-$(CONFIG_RPZA_ENCODER)       += aarch64/rpza/enc/search_neon.o
endif

libavcodec/aarch64/rpza/enc/%_neon.o: CFLAGS += $(EXACT_FLOAT_CFLAGS)
