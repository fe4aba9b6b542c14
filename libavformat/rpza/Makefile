clean::
	$(RM) $(CLEANSUFFIXES:%=libavformat/rpza/%)

OBJS-$(CONFIG_RPZA_DEMUXER) += rpza/dec.o rpza/scan.o
