OBJS-$(CONFIG_HEPTAFON_DEMUXER) += heptafondec.o
OBJS-$(CONFIG_HEPTAFON_MUXER)   += heptafonenc.o
