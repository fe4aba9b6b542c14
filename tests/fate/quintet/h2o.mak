# The sums are those of the pictures and samples from which the files were made.
$(call QUINTET_MD5, FATE_H2O_VIDEO, h2o-silent-video, h2o/silent.h2o, rgb24, 942edb83e7e9fe756fc4c30ff8f06911)
$(call QUINTET_MD5, FATE_H2O_VIDEO, h2o-long-runs-video, h2o/long-runs.h2o, rgb24, 64b24f01a4969519f4c188a95eb59ba6)
$(call QUINTET_MD5, FATE_H2O_DPCM, h2o-long-runs-audio, h2o/long-runs.h2o, s16le, dc2ae839d5fadb8104f7da306a830b7c)
$(call QUINTET_MD5, FATE_H2O_VIDEO, h2o-views-stereo-video, h2o/views-stereo.h2o, rgb24, 47c9f6ae7a5416b7d1e30d633d159eb2)
$(call QUINTET_MD5, FATE_H2O_DPCM, h2o-views-stereo-audio, h2o/views-stereo.h2o, s16le, b2c44c7a278833a948bfbce834c4ea54)
$(call QUINTET_MD5, FATE_H2O_VIDEO, h2o-pcm-video, h2o/pcm.h2o, rgb24, eef7520b0ac5705935459450f20f5cb7)
$(call QUINTET_MD5, FATE_H2O_PCM, h2o-pcm-audio, h2o/pcm.h2o, s16le, 10a71bbce5908975af3b5e2977a7f8aa)
$(call QUINTET_MD5, FATE_H2O_VIDEO, h2o-stereo-8bit-video, h2o/stereo-8bit.h2o, rgb24, f3176524fd0612f1e9a228c21cbbd9e9)
$(call QUINTET_MD5, FATE_H2O_DPCM, h2o-stereo-8bit-audio, h2o/stereo-8bit.h2o, u8, a6b636f94564d185b62d0e31ae0ed0f9)
$(call QUINTET_MD5, FATE_H2O_DPCM, h2o-audio-only-audio, h2o/audio-only.h2o, u8, 06329403d56fdc9c7de5fb755de81186)
$(call QUINTET_MD5, FATE_H2O_VIDEO, h2o-wiki-dialect-video, h2o/wiki-dialect.h2o, rgb24, eb8dbaff1286d93f39fe2684e616f0ce)
$(call QUINTET_MD5, FATE_H2O_VIDEO, h2o-archive-video, h2o/GAME.AP, rgb24, eef7520b0ac5705935459450f20f5cb7)
$(call QUINTET_MD5, FATE_H2O_PCM, h2o-archive-audio, h2o/GAME.AP, s16le, 10a71bbce5908975af3b5e2977a7f8aa)
$(call QUINTET_MD5, FATE_H2O_VIDEO, h2o-archive-entry-video, h2o/GAME.AP, rgb24, 942edb83e7e9fe756fc4c30ff8f06911, -entry 3)

# Our first release wrote this from stereo-8bit.h2o, with a key frame every three frames.
$(call QUINTET_MD5, FATE_H2O_VIDEO, h2o-written-by-0.1-video, h2o/written-by-0.1.h2o, rgb24, f3176524fd0612f1e9a228c21cbbd9e9)
$(call QUINTET_MD5, FATE_H2O_DPCM, h2o-written-by-0.1-audio, h2o/written-by-0.1.h2o, u8, a6b636f94564d185b62d0e31ae0ed0f9)

# The second wrote this from the same file.
$(call QUINTET_MD5, FATE_H2O_VIDEO, h2o-written-by-0.2-video, h2o/written-by-0.2.h2o, rgb24, f3176524fd0612f1e9a228c21cbbd9e9)
$(call QUINTET_MD5, FATE_H2O_DPCM, h2o-written-by-0.2-audio, h2o/written-by-0.2.h2o, u8, a6b636f94564d185b62d0e31ae0ed0f9)

FATE_H2O-$(call DEMDEC, H2O, H2O, SCALE_FILTER RAWVIDEO_ENCODER RAWVIDEO_MUXER) += $(FATE_H2O_VIDEO)
FATE_H2O-$(call DEMDEC, H2O, H2O_DPCM, PCM_U8_ENCODER PCM_U8_MUXER PCM_S16LE_ENCODER PCM_S16LE_MUXER) += $(FATE_H2O_DPCM)
FATE_H2O-$(call DEMDEC, H2O, PCM_S16LE, PCM_S16LE_ENCODER PCM_S16LE_MUXER) += $(FATE_H2O_PCM)

FATE_H2O_SEEK = $(addprefix fate-h2o-seek-, views-stereo audio-only written-by-0.1)
FATE_H2O-$(call DEMDEC, H2O, H2O, H2O_DPCM_DECODER) += $(FATE_H2O_SEEK)
$(FATE_H2O_SEEK): libavformat/tests/seek$(EXESUF)
$(FATE_H2O_SEEK): CMD = run libavformat/tests/seek$(EXESUF) $(QUINTET_SAMPLES)/h2o/$(@:fate-h2o-seek-%=%).h2o -duration 2 -frames 2
$(FATE_H2O_SEEK): REF = $(SRC_PATH)/tests/ref/seek/$(@:fate-h2o-seek-%=h2o-%)

H2O_API_TEST := $(call ALLYES, H2O_ENCODER H2O_DECODER H2O_DPCM_ENCODER H2O_DPCM_DECODER H2O_MUXER H2O_DEMUXER \
                               PCM_U8_ENCODER PCM_U8_DECODER PCM_S16LE_ENCODER PCM_S16LE_DECODER FILE_PROTOCOL)
APITESTPROGS-$(H2O_API_TEST) += api-h2o
FATE_H2O-$(H2O_API_TEST) += fate-h2o-api
fate-h2o-api: tests/api/api-h2o-test$(EXESUF)
fate-h2o-api: CMD = run tests/api/api-h2o-test$(EXESUF) $(TARGET_PATH)/tests/data/fate/h2o-api.h2o
fate-h2o-api: CMP = null

APITESTPROGS-$(H2O_API_TEST) += api-h2o-rate
FATE_H2O-$(H2O_API_TEST) += fate-h2o-rate
fate-h2o-rate: tests/api/api-h2o-rate-test$(EXESUF)
fate-h2o-rate: CMD = run tests/api/api-h2o-rate-test$(EXESUF) \
                     $(addprefix $(QUINTET_SAMPLES)/h2o/,pcm.h2o silent.h2o views-stereo.h2o written-by-0.1.h2o)
fate-h2o-rate: CMP = null

FATE_QUINTET-yes += $(FATE_H2O-yes)
fate-h2o: $(FATE_H2O-yes)
