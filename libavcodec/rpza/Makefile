clean::
	$(RM) $(CLEANSUFFIXES:%=libavcodec/rpza/%)

OBJS-$(CONFIG_RPZA_DECODER)        += rpza/dec.o rpza/dsp.o
OBJS-$(CONFIG_RPZA_RESTART_BSF)    += bsf/rpza_restart.o

include $(SRC_PATH)/libavcodec/rpza/enc/Makefile
-include $(SRC_PATH)/libavcodec/$(ARCH)/rpza/Makefile
