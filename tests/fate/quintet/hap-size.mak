# It calls the packers, which only a static library exports.
APITESTPROGS-$(call ALLYES, HAP_REPACK_BSF STATIC) += api-hap-pack
FATE_QUINTET_HAP_SIZE-$(call ALLYES, HAP_REPACK_BSF STATIC) += fate-hap-api-pack
fate-hap-api-pack: $(APITESTSDIR)/api-hap-pack-test$(EXESUF)
fate-hap-api-pack: CMD = run $(APITESTSDIR)/api-hap-pack-test$(EXESUF)
fate-hap-api-pack: CMP = null

QUINTET_CHECKASM-$(CONFIG_HAP_ENCODER) += hap_shrinkdsp

FATE_QUINTET-yes += $(FATE_QUINTET_HAP_SIZE-yes)
fate-hap: $(FATE_QUINTET_HAP_SIZE-yes)
