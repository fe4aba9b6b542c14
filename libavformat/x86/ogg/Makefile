clean::
	$(RM) $(CLEANSUFFIXES:%=libavformat/x86/ogg/%)

ifeq ($(ARCH_X86_64)$(HAVE_X86ASM),yesyes)
OBJS-$(UVS_OGG)        += x86/ogg/crc_init.o
X86ASM-OBJS-$(UVS_OGG) += x86/ogg/crc.o
endif
