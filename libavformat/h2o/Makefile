clean::
	$(RM) $(CLEANSUFFIXES:%=libavformat/h2o/%)

OBJS-$(CONFIG_H2O_DEMUXER)        += h2o/dec.o h2o/archive.o h2o/audio_read.o h2o/frame_read.o \
                                     h2o/framing.o h2o/seek.o h2o/seek_points.o h2o/wav.o h2o/window.o
OBJS-$(CONFIG_H2O_MUXER)          += h2o/enc.o h2o/audio_write.o h2o/wav.o

SHLIBOBJS-$(CONFIG_H2O_DEMUXER)   += h2o/dpcm_read.o h2o/dpcm_write.o
SHLIBOBJS-$(CONFIG_H2O_MUXER)     += h2o/dpcm_read.o h2o/dpcm_write.o
