QUINTET_CHECKASM-$(CONFIG_HAP_ENCODER) += hap_bptcenc

# It calls the kernels, which only a static library exports.
HAP_BPTCENC_API = $(call ALLYES, HAP_ENCODER HAP_DECODER STATIC)
APITESTPROGS-$(HAP_BPTCENC_API) += api-hap-bptcenc
FATE_QUINTET_HAP_BPTCENC-$(HAP_BPTCENC_API) += fate-hap-api-bptcenc
fate-hap-api-bptcenc: $(APITESTSDIR)/api-hap-bptcenc-test$(EXESUF)
fate-hap-api-bptcenc: CMD = run $(APITESTSDIR)/api-hap-bptcenc-test$(EXESUF)

FATE_QUINTET-yes += $(FATE_QUINTET_HAP_BPTCENC-yes)
fate-hap: $(FATE_QUINTET_HAP_BPTCENC-yes)
