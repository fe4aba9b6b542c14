clean::
	$(RM) $(CLEANSUFFIXES:%=libavcodec/texture/enc/%)

OBJS-$(CONFIG_TEXTURE_ENC)        += texture/enc/alpha_bleed.o texture/enc/bptc.o texture/enc/bptc_pack.o \
                                     texture/enc/dsp.o texture/enc/s3tc.o texture/enc/single_color.o

# The searches use floats, and give the same bytes everywhere only if each
# operation is rounded by itself: no fused multiply-add, and no excess precision.
EXACT_FLOAT_CFLAGS = -fno-fast-math -fno-math-errno -ffp-contract=off $(if $(ARCH_X86_32),-msse2 -mfpmath=sse) \
                     $(if $(filter gcc,$(CC_IDENT)),-fexcess-precision=fast)
libavcodec/texture/enc/bptc.o libavcodec/texture/enc/s3tc.o: CFLAGS += $(EXACT_FLOAT_CFLAGS)

-include $(SRC_PATH)/libavcodec/$(ARCH)/texture/enc/Makefile
