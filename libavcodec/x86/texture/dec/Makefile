clean::
	$(RM) $(CLEANSUFFIXES:%=libavcodec/x86/texture/dec/%)

ifeq ($(ARCH_X86_64)$(HAVE_X86ASM),yesyes)
OBJS-$(CONFIG_TEXTURE_DEC)        += x86/texture/dec/bptc_init.o x86/texture/dec/s3tc_init.o \
                                     texture/dec/bptc_plans.o
X86ASM-OBJS-$(CONFIG_TEXTURE_DEC) += x86/texture/dec/bptc.o x86/texture/dec/s3tc.o
endif
