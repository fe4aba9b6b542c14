# This pins the bytes, so that they are the same on every CPU. They follow the block encoders', so
# make it anew with the other hap-enc sums. tests/cli/hap-size.sh checks what the options promise.
FATE_QUINTET_HAP_SIZE-$(call ALLYES, HAP_ENCODER LAVFI_INDEV NULLSRC_FILTER GEQ_FILTER SCALE_FILTER FORMAT_FILTER \
                                     WRAPPED_AVFRAME_DECODER FRAMECRC_MUXER) += fate-hap-enc-shrink
fate-hap-enc-shrink: CMD = framecrc -f lavfi -i nullsrc=s=67x45:d=0.04 -map 0 -map 0 -map 0 -map 0 \
    -/vf $(SRC_PATH)/tests/filtergraphs/hap-enc-8bit -c:v hap -shrink 70 \
    -format:v:0 hap -format:v:1 hap_alpha -format:v:2 hap_q_alpha -format:v:3 hap_r -preset:v:1 best

# Files from releases 0.2 and 0.3, which every later one must open. The sums are stock FFmpeg's.
$(call QUINTET_MD5, HAP_SHRUNK_TESTS, hap-written-0.2-shrink,     hap/written-by-0.2-shrink.mov,     rgba,  075930808a02d7dbc1a09394d8b73370)
$(call QUINTET_MD5, HAP_SHRUNK_TESTS, hap-written-0.2-rate_limit, hap/written-by-0.2-rate_limit.mov, rgb24, 384dec23f8ef6f43bd063b2a18028ae4)
$(call QUINTET_MD5, HAP_SHRUNK_TESTS, hap-written-0.3-hap_q,      hap/written-by-0.3-hap_q.mov,      rgb24, 149dbdc81362b4262fd6892a6a5c3b04)
$(call QUINTET_MD5, HAP_SHRUNK_TESTS, hap-written-0.3-shrink,     hap/written-by-0.3-shrink.mov,     rgb24, cdd59cea43b8e56746677cc29f15288e)
FATE_QUINTET_HAP_SIZE-$(call ALLYES, HAP_DECODER MOV_DEMUXER SCALE_FILTER) += $(HAP_SHRUNK_TESTS)

# It calls functions that only a static library exports.
APITESTPROGS-$(call ALLYES, HAP_REPACK_BSF STATIC) += api-hap-pack
FATE_QUINTET_HAP_SIZE-$(call ALLYES, HAP_REPACK_BSF STATIC) += fate-hap-api-pack
fate-hap-api-pack: $(APITESTSDIR)/api-hap-pack-test$(EXESUF)
fate-hap-api-pack: CMD = run $(APITESTSDIR)/api-hap-pack-test$(EXESUF)
fate-hap-api-pack: CMP = null

FATE_QUINTET-yes += $(FATE_QUINTET_HAP_SIZE-yes)
fate-hap: $(FATE_QUINTET_HAP_SIZE-yes)
