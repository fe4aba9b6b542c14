clean::
	$(RM) $(CLEANSUFFIXES:%=libavformat/mac/%)

OBJS-$(CONFIG_MOV_DEMUXER) += mac/forks.o mac/movie.o img2.o
