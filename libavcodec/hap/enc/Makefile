clean::
	$(RM) $(CLEANSUFFIXES:%=libavcodec/hap/enc/%)

HAP_ENC_OBJS = block_encode.o block_reuse.o enc.o frame_duration.o input.o input_coeffs.o input_hdr.o \
               input_strip.o inputdsp.o options.o packet.o ratecontrol.o shrink.o warnings.o

OBJS-$(CONFIG_HAP_ENCODER)        += $(HAP_ENC_OBJS:%=hap/enc/%) $(HAP_WRITER_OBJS)

-include $(SRC_PATH)/libavcodec/$(ARCH)/hap/enc/Makefile
