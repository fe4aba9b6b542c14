clean::
	$(RM) $(CLEANSUFFIXES:%=libavformat/still/%)

OBJS-$(CONFIG_HPZ_DEMUXER)  += still/still.o still/hpzdec.o
OBJS-$(CONFIG_HPZ_MUXER)    += still/hpzenc.o
OBJS-$(CONFIG_PICT_DEMUXER) += still/still.o still/description.o qtpalette.o \
                               still/pictdec.o still/pict_bands.o still/pict_opcodes.o
OBJS-$(CONFIG_QTIF_DEMUXER) += still/still.o still/description.o qtpalette.o still/qtifdec.o

SHLIBOBJS-$(CONFIG_HPZ_DEMUXER) += still/hap_variant.o

# For img2dec.o, which any of the many image demuxers listed before this file brings in.
OBJS += $(if $(filter img2dec.o,$(OBJS-yes)),still/still.o still/sequence.o)
