OBJS-$(CONFIG_H2O_DEMUXER)        += h2odec.o h2o_archive.o h2o_framing.o h2o_window.o
OBJS-$(CONFIG_H2O_MUXER)          += h2oenc.o h2o_sound.o

SHLIBOBJS-$(CONFIG_H2O_DEMUXER)   += h2o_dpcm_read.o
SHLIBOBJS-$(CONFIG_H2O_MUXER)     += h2o_dpcm_read.o h2o_dpcm_write.o
