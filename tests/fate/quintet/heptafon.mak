QUINTET_CHECKASM-$(CONFIG_HEPTAFON_DECODER) += heptafon_dsp
QUINTET_CHECKASM-$(CONFIG_HEPTAFON_ENCODER) += heptafon_trial

HEPTAFON_SAMPLES = $(QUINTET_SAMPLES)/heptafon

# The MD5s are those of the reference decoder's output.
$(call QUINTET_MD5, FATE_HEPTAFON_DECODE, heptafon-all-modes,      heptafon/all-modes.hep,      s16le, 2a2cd5e94ab4eafc987ff8afdaf2ec80)
$(call QUINTET_MD5, FATE_HEPTAFON_DECODE, heptafon-all-modes-c,    heptafon/all-modes.hep,      s16le, 2a2cd5e94ab4eafc987ff8afdaf2ec80, -cpuflags 0)
$(call QUINTET_MD5, FATE_HEPTAFON_DECODE, heptafon-overflow,       heptafon/overflow.hep,       s16le, 3ceece126d303eefcd26161340f5b700)
$(call QUINTET_MD5, FATE_HEPTAFON_DECODE, heptafon-overflow-c,     heptafon/overflow.hep,       s16le, 3ceece126d303eefcd26161340f5b700, -cpuflags 0)
$(call QUINTET_MD5, FATE_HEPTAFON_DECODE, heptafon-written-by-0.1, heptafon/written-by-0.1.hep, s16le, 508290ba95bcc713b29b0f43794da194)
$(call QUINTET_MD5, FATE_HEPTAFON_DECODE, heptafon-written-by-0.2, heptafon/written-by-0.2.hep, s16le, 7b3efa048e65c48c807774990c4a51e3)

FATE_HEPTAFON-$(call DEMDEC, HEPTAFON, HEPTAFON, PCM_S16LE_ENCODER PCM_S16LE_MUXER) += $(FATE_HEPTAFON_DECODE)

# These MD5s are of our own output: they show that every machine writes the same bytes.
FATE_HEPTAFON_ENCODE = $(addprefix fate-heptafon-encode-, fast normal best)
$(FATE_HEPTAFON_ENCODE): CMD = md5pipe -i $(HEPTAFON_SAMPLES)/written-by-0.1.hep -preset $(@:fate-heptafon-encode-%=%) -f heptafon
$(FATE_HEPTAFON_ENCODE): CMP = oneline
fate-heptafon-encode-fast:   REF = 398a2d5c79572dba7cf095a93ee6a411
fate-heptafon-encode-normal: REF = 7cc399ee6d7ac4c445a3057a5a4ad839
fate-heptafon-encode-best:   REF = 29a59b77b00ce5f06e784315f6d8b0be
FATE_HEPTAFON-$(call TRANSCODE, HEPTAFON, HEPTAFON) += $(FATE_HEPTAFON_ENCODE)

APITESTPROGS-$(call ALLYES, HEPTAFON_ENCODER HEPTAFON_DECODER)  += api-heptafon-codec
FATE_HEPTAFON-$(call ALLYES, HEPTAFON_ENCODER HEPTAFON_DECODER) += fate-api-heptafon-codec
fate-api-heptafon-codec: $(APITESTSDIR)/api-heptafon-codec-test$(EXESUF)
fate-api-heptafon-codec: CMD = run $(APITESTSDIR)/api-heptafon-codec-test$(EXESUF)
fate-api-heptafon-codec: CMP = null

APITESTPROGS-$(CONFIG_HEPTAFON_DEMUXER) += api-heptafon-seek
FATE_HEPTAFON-$(call ALLYES, HEPTAFON_DEMUXER FILE_PROTOCOL) += fate-api-heptafon-seek fate-seek-heptafon
fate-api-heptafon-seek: $(APITESTSDIR)/api-heptafon-seek-test$(EXESUF)
fate-api-heptafon-seek: CMD = run $(APITESTSDIR)/api-heptafon-seek-test$(EXESUF) $(HEPTAFON_SAMPLES)/all-modes.hep
fate-api-heptafon-seek: CMP = null

fate-seek-heptafon: libavformat/tests/seek$(EXESUF)
fate-seek-heptafon: CMD = run libavformat/tests/seek$(EXESUF) $(HEPTAFON_SAMPLES)/all-modes.hep -large_packets 1

FATE_QUINTET-yes += $(FATE_HEPTAFON-yes)
fate-heptafon: $(FATE_HEPTAFON-yes)
