# These sums pin the encoder's bytes, so that they are the same on every CPU and base release.
# Frames are stored because Snappy's bytes vary with its version. tests/cli/quality.sh judges them.
# The pictures hold a gradient, a flat patch, edges and noise, all in exact arithmetic.

HAP_ENC_FORMATS = hap hap_alpha hap_q hap_q_alpha hap_alpha_only hap_r hap_hdr
HAP_ENC_SIZES   = 1x1 2x7 5x3
HAP_ENC_TESTS   = $(HAP_ENC_FORMATS:%=fate-hap-enc-%) fate-hap-enc-hap_hdr-signed \
                  $(HAP_ENC_SIZES:%=fate-hap-enc-%)

$(HAP_ENC_TESTS): HAP_SIZE    = 67x45
$(HAP_ENC_TESTS): HAP_SOURCE  = hap-enc-8bit
$(HAP_ENC_TESTS): HAP_OPTIONS = -format $(@:fate-hap-enc-%=%)
$(HAP_ENC_TESTS): CMD = framecrc -f lavfi -i nullsrc=s=$(HAP_SIZE):d=0.04 -map 0 -map 0 -map 0 -map 0 \
    -/vf $(SRC_PATH)/tests/filtergraphs/$(HAP_SOURCE) -c:v hap -compressor none $(HAP_OPTIONS) \
    -preset:v:0 fast -preset:v:1 normal -preset:v:2 best -preset:v:3 ultrafast
fate-hap-enc-hap_hdr fate-hap-enc-hap_hdr-signed: HAP_SOURCE = hap-enc-float
fate-hap-enc-hap_hdr-signed: HAP_OPTIONS = -format hap_hdr -signed 1
$(HAP_ENC_SIZES:%=fate-hap-enc-%): HAP_SIZE    = $(@:fate-hap-enc-%=%)
$(HAP_ENC_SIZES:%=fate-hap-enc-%): HAP_OPTIONS = -format hap_q_alpha -chunks 2

FATE_QUINTET_HAP_ENC-$(call ALLYES, HAP_ENCODER LAVFI_INDEV NULLSRC_FILTER GEQ_FILTER SCALE_FILTER FORMAT_FILTER \
                                    WRAPPED_AVFRAME_DECODER FRAMECRC_MUXER) += $(HAP_ENC_TESTS)

# Files from release 0.1, which every later one must open. The sums of the first three are stock FFmpeg's.
$(call QUINTET_MD5, HAP_WRITTEN_TESTS, hap-written-0.1-hap,         hap/written-by-0.1-hap.mov,          rgb24,     daa11e25e454e5ce61326b3f82225d4c)
$(call QUINTET_MD5, HAP_WRITTEN_TESTS, hap-written-0.1-hap_alpha,   hap/written-by-0.1-hap_alpha.mov,    rgba,      e54f851d1682f7aea6703169b365b1ca)
$(call QUINTET_MD5, HAP_WRITTEN_TESTS, hap-written-0.1-hap_q_alpha, hap/written-by-0.1-hap_q_alpha.mov,  rgba,      1ac311089a952b3487af71de0b453cf9)
$(call QUINTET_MD5, HAP_WRITTEN_TESTS, hap-written-0.1-hap_r,       hap/written-by-0.1-hap_r.mov,        rgba,      f0bc9e08fbbba34d39b31c6a9dda69cb)
$(call QUINTET_MD5, HAP_WRITTEN_TESTS, hap-written-0.1-hap_hdr,     hap/written-by-0.1-hap_hdr.mov,      rgbaf16, \
    $(if $(HAVE_BIGENDIAN),3310d120912a9b7f6adf6a910399085e,6e24f61bfaeb41d0dbe2b249f2c5201e))
# The same from release 0.2. The sums of the first three are stock FFmpeg's, and the last is release 0.1's.
$(call QUINTET_MD5, HAP_WRITTEN_TESTS, hap-written-0.2-hap,         hap/written-by-0.2-hap.mov,         rgb24,     b42367fd9a05e75c014e0b6df58cbfb3)
$(call QUINTET_MD5, HAP_WRITTEN_TESTS, hap-written-0.2-hap_alpha,   hap/written-by-0.2-hap_alpha.mov,   rgba,      bbf677f5d3fc28342370b1d7af0cd9db)
$(call QUINTET_MD5, HAP_WRITTEN_TESTS, hap-written-0.2-hap_q_alpha, hap/written-by-0.2-hap_q_alpha.mov, rgba,      eebc0383a0b40a8787a632352e0c5443)
$(call QUINTET_MD5, HAP_WRITTEN_TESTS, hap-written-0.2-hap_r,       hap/written-by-0.2-hap_r.mov,       rgba,      ba0ccaf660aceb9de4a5f6ee32698218)
FATE_QUINTET_HAP_ENC-$(call ALLYES, HAP_DECODER MOV_DEMUXER SCALE_FILTER) += $(HAP_WRITTEN_TESTS)

APITESTPROGS-$(call ALLYES, HAP_ENCODER HAP_DECODER) += api-hap-encode
FATE_QUINTET_HAP_ENC-$(call ALLYES, HAP_ENCODER HAP_DECODER) += fate-hap-api-encode
fate-hap-api-encode: $(APITESTSDIR)/api-hap-encode-test$(EXESUF)
fate-hap-api-encode: CMD = run $(APITESTSDIR)/api-hap-encode-test$(EXESUF)
fate-hap-api-encode: CMP = null

# It calls the kernels, which only a static library exports.
APITESTPROGS-$(call ALLYES, HAP_ENCODER HAP_DECODER STATIC) += api-hap-bptcenc
FATE_QUINTET_HAP_ENC-$(call ALLYES, HAP_ENCODER HAP_DECODER STATIC) += fate-hap-api-bptcenc
fate-hap-api-bptcenc: $(APITESTSDIR)/api-hap-bptcenc-test$(EXESUF)
fate-hap-api-bptcenc: CMD = run $(APITESTSDIR)/api-hap-bptcenc-test$(EXESUF)

APITESTPROGS-$(call ALLYES, HAP_ENCODER STATIC) += api-hap-input
FATE_QUINTET_HAP_ENC-$(call ALLYES, HAP_ENCODER STATIC) += fate-hap-api-input
fate-hap-api-input: $(APITESTSDIR)/api-hap-input-test$(EXESUF)
fate-hap-api-input: CMD = run $(APITESTSDIR)/api-hap-input-test$(EXESUF)
fate-hap-api-input: CMP = null

QUINTET_CHECKASM-$(CONFIG_HAP_ENCODER) += hap_inputdsp

FATE_QUINTET-yes += $(FATE_QUINTET_HAP_ENC-yes)
fate-hap: $(FATE_QUINTET_HAP_ENC-yes)
