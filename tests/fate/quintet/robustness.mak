# The fuzz targets, driven without libFuzzer. See doc/fuzzing.md.
include $(SRC_PATH)/tests/fuzz/Makefile

ROBUST_TARGETS-$(call DEMDEC, MOV, HAP)                           += hap hap_textures
ROBUST_TARGETS-$(call DEMDEC, MOV, HAP, HAP_CHECK_BSF HAP_CROP_BSF) += hap_check hap_crop
ROBUST_TARGETS-$(call DEMDEC, MOV, HAP, HAP_REPACK_BSF HAPQA_EXTRACT_BSF) += hap_repack
ROBUST_TARGETS-$(call DEMDEC, MOV, RPZA)                          += rpza rpza_tracks
ROBUST_TARGETS-$(call DEMDEC, MOV, RPZA, MOV_MUXER AVI_DEMUXER AVI_MUXER) += rpza_seek
ROBUST_TARGETS-$(call DEMDEC, MOV, RPZA, RPZA_ENCODER)            += rpza_encode
ROBUST_TARGETS-$(call DEMDEC, H2O, H2O H2O_DPCM, H2O_MUXER)       += h2o h2o_dpcm h2o_demuxer
ROBUST_TARGETS-$(call DEMDEC, HEPTAFON, HEPTAFON, HEPTAFON_MUXER) += heptafon heptafon_demuxer
ROBUST_TARGETS-$(call DEMDEC, OGG, UVS, OGG_MUXER)                += uvs uvs_demuxer
ROBUST_TARGETS-$(call ALLYES, MOV_DEMUXER FILE_PROTOCOL)          += mac_forks
ROBUST_TARGETS-$(call DEMDEC, RPZA, RPZA)                         += rpza_demuxer
ROBUST_TARGETS-$(call DEMDEC, PICT, RPZA, HPZ_DEMUXER QTIF_DEMUXER HPZ_MUXER) += still_demuxers

FUZZ_DRIVE    = tests/fuzz/drive$(EXESUF)
FUZZ_FINDINGS = $(SRC_PATH)/tests/fuzz/findings
FUZZ_TARGET   = $(lastword $(subst -, ,$@))
FUZZ_FORMAT   = $(firstword $(subst _, ,$(FUZZ_TARGET)))
FUZZ_SAMPLES  = $(QUINTET_SAMPLES)/$(FUZZ_FORMAT)

MUTATION_SEED ?= 1
MUTATIONS     ?= 1000
FATE_MUTATION  = $(ROBUST_TARGETS-yes:%=fate-mutation-%)
$(FATE_MUTATION): $(FUZZ_DRIVE)
$(FATE_MUTATION): CMD = run $(FUZZ_DRIVE) mutate $(FUZZ_TARGET) $(MUTATION_SEED) $(MUTATIONS) $(MUTATED)
MUTATED = $(sort $(wildcard $(FUZZ_SAMPLES)/* $(SRC_PATH)/tests/fuzz/seeds/$(FUZZ_FORMAT)/*))
fate-mutation-mac_forks: MUTATED = $(addprefix $(FUZZ_SAMPLES)/,appledouble.mov.rsrc applesingle.as binhex.hqx \
                                                                  macbinary.bin mdat-of-size-0.mov no-atoms.rsrc)

FATE_FINDINGS = $(addprefix fate-findings-,$(filter $(ROBUST_TARGETS-yes),$(notdir $(wildcard $(FUZZ_FINDINGS)/*))))
$(FATE_FINDINGS): $(FUZZ_DRIVE)
$(FATE_FINDINGS): CMD = run $(FUZZ_DRIVE) replay $(FUZZ_TARGET) $(wildcard $(FUZZ_FINDINGS)/$(FUZZ_TARGET)/*)

# rpza_seek asserts that its seeks succeed; h2o_demuxer covers their allocations. Most of rpza_tracks's are FFmpeg's.
# rpza_encode asserts that its round trips succeed; fate-alloc-write-rpza covers their allocations.
FATE_ALLOC_READ = $(addprefix fate-alloc-read-,$(filter-out rpza_encode rpza_seek rpza_tracks,$(ROBUST_TARGETS-yes)))
fate-alloc-read-hap:              FILES = HapM.mov Hap5-draft.mov HapH-signed.mov
fate-alloc-read-hap_repack:       FILES = HapM.mov Hap5-draft.mov
fate-alloc-read-hap_check:        FILES = HapM.mov Hap5-draft.mov
fate-alloc-read-hap_crop:         FILES = HapM.mov Hap5-draft.mov
fate-alloc-read-hap_textures:     FILES = HapM.mov Hap5-draft.mov
fate-alloc-read-rpza:             FILES = opcodes.mov
fate-alloc-read-h2o:              FILES = views-stereo.h2o
fate-alloc-read-h2o_dpcm:         FILES = stereo-8bit.h2o
fate-alloc-read-h2o_demuxer:      FILES = audio-only.h2o GAME.AP views-stereo.h2o written-by-0.1.h2o
fate-alloc-read-heptafon:         FILES = all-modes.hep
fate-alloc-read-heptafon_demuxer: FILES = all-modes.hep
fate-alloc-read-uvs:              FILES = interlaced.ogv custom-rgb-turned.ogv yv12.ogv
fate-alloc-read-uvs_demuxer:      FILES = interlaced.ogv late-iyuv-timebase.ogv
fate-alloc-read-mac_forks:        FILES = applesingle.as macbinary.bin mdat-of-size-0.mov
fate-alloc-read-rpza_demuxer:     FILES = described.rpza
fate-alloc-read-still_demuxers:   FILES = HapM.hpz image.qtif one-band.pict three-bands.pict
$(FATE_ALLOC_READ): CMD = run tests/fuzz/alloc_failure$(EXESUF) read $(FUZZ_TARGET) $(FILES:%=$(FUZZ_SAMPLES)/%)

FATE_ALLOC_WRITE-$(call ALLYES, HAP_ENCODER AVI_MUXER)           += fate-alloc-write-hap
FATE_ALLOC_WRITE-$(call ALLYES, H2O_ENCODER H2O_MUXER)           += fate-alloc-write-h2o
FATE_ALLOC_WRITE-$(call ALLYES, H2O_DPCM_ENCODER H2O_MUXER)      += fate-alloc-write-h2o_dpcm
FATE_ALLOC_WRITE-$(call ALLYES, HEPTAFON_ENCODER HEPTAFON_MUXER) += fate-alloc-write-heptafon
FATE_ALLOC_WRITE-$(call ALLYES, RPZA_ENCODER AVI_MUXER)          += fate-alloc-write-rpza
FATE_ALLOC_WRITE-$(call ALLYES, UVS_ENCODER OGG_MUXER)           += fate-alloc-write-uvs
fate-alloc-write-hap:      SETUPS = muxer=avi:input=rgba:format=hap_q_alpha:chunks=2 muxer=avi:input=rgba:format=hap_r \
                                    muxer=avi:input=gbrpf32:format=hap_hdr muxer=avi:input=yuv420p:shrink=50
fate-alloc-write-h2o:      SETUPS = muxer=h2o:input=pal8 muxer=h2o:input=rgb24
fate-alloc-write-h2o_dpcm: SETUPS = muxer=h2o:input=s16
fate-alloc-write-heptafon: SETUPS = muxer=heptafon:input=s16
fate-alloc-write-rpza:     SETUPS = muxer=avi:input=rgb555 muxer=avi:input=yuv420p:rate_limit=4000:flags=+frame_duration
fate-alloc-write-uvs:      SETUPS = muxer=ogg:input=yuv420p muxer=ogg:input=bgra:field_order=tt
$(FATE_ALLOC_WRITE-yes): CMD = run tests/fuzz/alloc_failure$(EXESUF) write $(SETUPS:%=encoder=$(FUZZ_TARGET):%)

FATE_ALLOC = $(FATE_ALLOC_READ) $(FATE_ALLOC_WRITE-yes)
$(FATE_ALLOC): tests/fuzz/alloc_failure$(EXESUF)

# The programs replace av_malloc(), which takes static libraries.
FATE_ROBUSTNESS = $(if $(CONFIG_STATIC),$(FATE_MUTATION) $(FATE_FINDINGS) $(FATE_ALLOC))
$(FATE_ROBUSTNESS): CMP = null

ALL_OUR_ENCODERS = $(call ALLYES, HAP_ENCODER H2O_ENCODER H2O_DPCM_ENCODER HEPTAFON_ENCODER RPZA_ENCODER UVS_ENCODER)
APITESTPROGS-$(ALL_OUR_ENCODERS) += api-frame-check
FATE_ROBUSTNESS += $(if $(ALL_OUR_ENCODERS),fate-frame-check)
fate-frame-check: $(APITESTSDIR)/api-frame-check-test$(EXESUF)
fate-frame-check: CMD = run $(APITESTSDIR)/api-frame-check-test$(EXESUF)
fate-frame-check: CMP = null

FATE_QUINTET-yes += $(FATE_ROBUSTNESS)
fate-robustness: $(FATE_ROBUSTNESS)
