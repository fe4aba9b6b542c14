clean::
	$(RM) $(CLEANSUFFIXES:%=libavcodec/rpza/enc/%)

RPZA_ENC_OBJS = budget.o enc.o input.o options.o picture.o ratecontrol.o search.o write.o

OBJS-$(CONFIG_RPZA_ENCODER)       += $(RPZA_ENC_OBJS:%=rpza/enc/%) frame_duration.o rate_limit.o

libavcodec/rpza/enc/options.o libavcodec/rpza/enc/search.o: CFLAGS += $(EXACT_FLOAT_CFLAGS)

-include $(SRC_PATH)/libavcodec/$(ARCH)/rpza/enc/Makefile
