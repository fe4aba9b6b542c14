# These call functions that only a static library exports.
APITESTPROGS-$(call ALLYES, HAP_REPACK_BSF STATIC) += api-hap-pack
FATE_QUINTET_HAP_SIZE-$(call ALLYES, HAP_REPACK_BSF STATIC) += fate-hap-api-pack
fate-hap-api-pack: $(APITESTSDIR)/api-hap-pack-test$(EXESUF)
fate-hap-api-pack: CMD = run $(APITESTSDIR)/api-hap-pack-test$(EXESUF)
fate-hap-api-pack: CMP = null

APITESTPROGS-$(call ALLYES, HAP_ENCODER HAP_DECODER STATIC) += api-hap-shrink
FATE_QUINTET_HAP_SIZE-$(call ALLYES, HAP_ENCODER HAP_DECODER STATIC) += fate-hap-api-shrink
fate-hap-api-shrink: $(APITESTSDIR)/api-hap-shrink-test$(EXESUF)
fate-hap-api-shrink: CMD = run $(APITESTSDIR)/api-hap-shrink-test$(EXESUF)
fate-hap-api-shrink: CMP = null

QUINTET_CHECKASM-$(CONFIG_HAP_ENCODER) += hap_shrinkdsp

FATE_QUINTET-yes += $(FATE_QUINTET_HAP_SIZE-yes)
fate-hap: $(FATE_QUINTET_HAP_SIZE-yes)
