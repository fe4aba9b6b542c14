clean::
	$(RM) $(CLEANSUFFIXES:%=libavcodec/h2o/%)

H2O_READ_OBJS  = h2o/blocks.o h2o/canvas.o h2o/codes.o h2o/packet.o
H2O_WRITE_OBJS = h2o/packet.o h2o/plan.o h2o/write.o

OBJS-$(CONFIG_H2O_DECODER)        += h2o/dec.o $(H2O_READ_OBJS)
OBJS-$(CONFIG_H2O_ENCODER)        += h2o/enc.o h2o/quantize.o $(H2O_WRITE_OBJS)
OBJS-$(CONFIG_H2O_RESTART_BSF)    += bsf/h2o_restart.o $(H2O_READ_OBJS) $(H2O_WRITE_OBJS)
OBJS-$(CONFIG_H2O_DPCM_DECODER)   += h2o/dpcm_dec.o h2o/dpcm_read.o
OBJS-$(CONFIG_H2O_DPCM_ENCODER)   += h2o/dpcm_enc.o h2o/dpcm_write.o

# A static libavformat takes these from here.
STLIBOBJS-$(CONFIG_H2O_DEMUXER)   += h2o/dpcm_read.o h2o/dpcm_write.o
STLIBOBJS-$(CONFIG_H2O_MUXER)     += h2o/dpcm_read.o h2o/dpcm_write.o
