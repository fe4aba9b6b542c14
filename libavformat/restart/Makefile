clean::
	$(RM) $(CLEANSUFFIXES:%=libavformat/restart/%)

OBJS += restart/look_back.o restart/read.o restart/seek.o restart/state.o
