OBJS-$(CONFIG_AVI_DEMUXER) += rpza_seek.o
OBJS-$(CONFIG_MOV_DEMUXER) += rpza_seek.o
