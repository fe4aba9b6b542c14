clean::
	$(RM) $(CLEANSUFFIXES:%=libavcodec/x86/hap/enc/%)

ifeq ($(ARCH_X86_64)$(HAVE_X86ASM),yesyes)
OBJS-$(CONFIG_HAP_INPUT)        += x86/hap/enc/inputdsp_init.o
X86ASM-OBJS-$(CONFIG_HAP_INPUT) += x86/hap/enc/inputdsp.o
endif
