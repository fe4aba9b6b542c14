clean::
	$(RM) $(CLEANSUFFIXES:%=libavformat/mac/%)

OBJS-$(CONFIG_MOV_DEMUXER) += mac/archives.o mac/companions.o mac/forks.o mac/movie.o img2.o
OBJS-$(CONFIG_MOV_DEMUXER) += mac/descriptions.o mac/edits.o
