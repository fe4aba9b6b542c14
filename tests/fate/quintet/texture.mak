QUINTET_CHECKASM-$(CONFIG_TEXTURE_DEC) += texture_s3tc texture_bptc
QUINTET_CHECKASM-$(CONFIG_TEXTURE_ENC) += texture_s3tcenc texture_bptcenc

# The names that these tests had in release 0.1
fate-checkasm-hap_s3tc:    fate-checkasm-texture_s3tc
fate-checkasm-hap_bptc:    fate-checkasm-texture_bptc
fate-checkasm-hap_encdsp:  fate-checkasm-texture_s3tcenc
fate-checkasm-hap_bptcenc: fate-checkasm-texture_bptcenc
