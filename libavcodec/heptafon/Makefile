clean::
	$(RM) $(CLEANSUFFIXES:%=libavcodec/heptafon/%)

OBJS-$(CONFIG_HEPTAFON_DECODER)        += heptafon/dec.o heptafon/dsp.o heptafon/sector.o
OBJS-$(CONFIG_HEPTAFON_ENCODER)        += heptafon/enc.o heptafon/dsp.o heptafon/sector.o \
                                          heptafon/analysis.o heptafon/beam.o            \
                                          heptafon/search.o heptafon/trial.o

-include $(SRC_PATH)/libavcodec/$(ARCH)/heptafon/Makefile
