QUINTET_CHECKASM-$(CONFIG_HEPTAFON_DECODER) += heptafon_dsp
QUINTET_CHECKASM-$(CONFIG_HEPTAFON_ENCODER) += heptafon_trial

# The MD5s are those of the reference decoder's output.
$(call QUINTET_MD5, FATE_HEPTAFON_DECODE, heptafon-all-modes,   heptafon/all-modes.hep, s16le, 2a2cd5e94ab4eafc987ff8afdaf2ec80)
$(call QUINTET_MD5, FATE_HEPTAFON_DECODE, heptafon-all-modes-c, heptafon/all-modes.hep, s16le, 2a2cd5e94ab4eafc987ff8afdaf2ec80, -cpuflags 0)
$(call QUINTET_MD5, FATE_HEPTAFON_DECODE, heptafon-overflow,    heptafon/overflow.hep,  s16le, 3ceece126d303eefcd26161340f5b700)
$(call QUINTET_MD5, FATE_HEPTAFON_DECODE, heptafon-overflow-c,  heptafon/overflow.hep,  s16le, 3ceece126d303eefcd26161340f5b700, -cpuflags 0)

FATE_HEPTAFON-$(call DEMDEC, HEPTAFON, HEPTAFON, PCM_S16LE_ENCODER PCM_S16LE_MUXER) += $(FATE_HEPTAFON_DECODE)

FATE_QUINTET-yes += $(FATE_HEPTAFON-yes)
fate-heptafon: $(FATE_HEPTAFON-yes)
