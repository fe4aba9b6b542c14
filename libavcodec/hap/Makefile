clean::
	$(RM) $(CLEANSUFFIXES:%=libavcodec/hap/%)

# The codec descriptor names the profiles, also in a build without the codec.
OBJS                              += hap/variant.o

OBJS-$(CONFIG_HAP_ENCODER)        += hap/write.o

include $(sort $(wildcard $(SRC_PATH)/libavcodec/hap/*.mak))
