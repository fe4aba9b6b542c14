clean::
	$(RM) $(CLEANSUFFIXES:%=libavcodec/hap/enc/%)

HAP_ENC_OBJS   = block_encode.o block_reuse.o enc.o input_hdr.o options.o packet.o ratecontrol.o shrink.o warnings.o
HAP_INPUT_OBJS = input.o input_coeffs.o input_strip.o inputdsp.o

# The RPZA encoder reads its frames with the same code.
CONFIG_HAP_INPUT = $(or $(CONFIG_HAP_ENCODER),$(CONFIG_RPZA_ENCODER))

OBJS-$(CONFIG_HAP_ENCODER)        += $(HAP_ENC_OBJS:%=hap/enc/%) $(HAP_WRITER_OBJS) frame_duration.o rate_limit.o
OBJS-$(CONFIG_HAP_INPUT)          += $(HAP_INPUT_OBJS:%=hap/enc/%)

-include $(SRC_PATH)/libavcodec/$(ARCH)/hap/enc/Makefile
