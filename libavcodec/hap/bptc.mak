OBJS-$(CONFIG_HAP_DECODER)        += hap/bptc.o hap/bptc_tables.o
OBJS-$(CONFIG_HAP_ENCODER)        += hap/bptc_tables.o

ifeq ($(ARCH_X86_64)$(HAVE_X86ASM),yesyes)
OBJS-$(CONFIG_HAP_DECODER)        += x86/hap_bptc_init.o x86/hap_bptc_plans.o
X86ASM-OBJS-$(CONFIG_HAP_DECODER) += x86/hap_bptc.o
endif
