clean::
	$(RM) $(CLEANSUFFIXES:%=libavcodec/rpza/%)

OBJS-$(CONFIG_RPZA_DECODER)        += rpza/dec.o rpza/dsp.o

-include $(SRC_PATH)/libavcodec/$(ARCH)/rpza/Makefile
