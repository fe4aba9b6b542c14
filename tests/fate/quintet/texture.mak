QUINTET_CHECKASM-$(CONFIG_TEXTURE_DEC) += texture_s3tc texture_bptc
QUINTET_CHECKASM-$(CONFIG_TEXTURE_ENC) += texture_s3tcenc texture_bptcenc texture_rdo

# The names that these tests had in releases 0.1 and 0.2
fate-checkasm-hap_s3tc:    fate-checkasm-texture_s3tc
fate-checkasm-hap_bptc:    fate-checkasm-texture_bptc
fate-checkasm-hap_encdsp:  fate-checkasm-texture_s3tcenc
fate-checkasm-hap_bptcenc: fate-checkasm-texture_bptcenc
fate-checkasm-hap_shrinkdsp: fate-checkasm-texture_rdo
fate-hap-api-shrink: fate-texture-api-rdo

# It calls the kernels, which only a static library exports.
APITESTPROGS-$(call ALLYES, TEXTURE_ENC TEXTURE_DEC STATIC) += api-texture-enc
FATE_QUINTET_TEXTURE-$(call ALLYES, TEXTURE_ENC TEXTURE_DEC STATIC) += fate-texture-api-enc
fate-texture-api-enc: $(APITESTSDIR)/api-texture-enc-test$(EXESUF)
fate-texture-api-enc: CMD = run $(APITESTSDIR)/api-texture-enc-test$(EXESUF)
fate-texture-api-enc: CMP = null

APITESTPROGS-$(call ALLYES, TEXTURE_ENC TEXTURE_DEC STATIC) += api-texture-rdo
FATE_QUINTET_TEXTURE-$(call ALLYES, TEXTURE_ENC TEXTURE_DEC STATIC) += fate-texture-api-rdo
fate-texture-api-rdo: $(APITESTSDIR)/api-texture-rdo-test$(EXESUF)
fate-texture-api-rdo: CMD = run $(APITESTSDIR)/api-texture-rdo-test$(EXESUF)
fate-texture-api-rdo: CMP = null

FATE_QUINTET-yes += $(FATE_QUINTET_TEXTURE-yes)
fate-hap: $(FATE_QUINTET_TEXTURE-yes)
