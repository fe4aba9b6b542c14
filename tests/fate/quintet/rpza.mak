RPZA_SAMPLES = $(QUINTET_SAMPLES)/rpza

FATE_RPZA_VECTORS-$(call DEMDEC, MOV, RPZA, RAWVIDEO_MUXER) += fate-rpza-opcodes fate-rpza-odd
FATE_RPZA_VECTORS-$(call DEMDEC, AVI, RPZA, RAWVIDEO_MUXER) += fate-rpza-avi
fate-rpza-opcodes: FILE = opcodes.mov
fate-rpza-opcodes: REF  = 020bf049c617b5bcaf6b400ceb99b718
fate-rpza-odd:     FILE = odd.mov
fate-rpza-odd:     REF  = 3bc63b2d38e2679295c949fec2bba6d5
fate-rpza-avi:     FILE = azpr.avi
fate-rpza-avi:     REF  = 71a01476df10b36ab370facc94864a1c
$(FATE_RPZA_VECTORS-yes): CMD = md5pipe -xerror -i $(RPZA_SAMPLES)/$(FILE) -vf scale -pix_fmt rgb555le -f rawvideo
$(FATE_RPZA_VECTORS-yes): CMP = oneline
FATE_RPZA-$(CONFIG_SCALE_FILTER) += $(FATE_RPZA_VECTORS-yes)

# These sums pin the encoder's bytes, so that they are the same on every CPU and base release.
# tests/cli/quality.sh judges them. The streams are the default, shrunk, limited and lossless.
RPZA_ENC_TESTS = fate-rpza-enc-rgb555 fate-rpza-enc-yuv420p
FATE_RPZA-$(call DEMDEC, MOV, RPZA, RPZA_ENCODER FRAMECRC_MUXER) += fate-rpza-enc-rgb555
FATE_RPZA-$(call DEMDEC, RAWVIDEO, RAWVIDEO, RPZA_ENCODER FRAMECRC_MUXER CROP_FILTER) += fate-rpza-enc-yuv420p
fate-rpza-enc-rgb555:  SOURCE = -i $(RPZA_SAMPLES)/odd.mov
fate-rpza-enc-yuv420p: SOURCE = -f rawvideo -s 352x288 -i $(TARGET_PATH)/tests/data/vsynth2.yuv -vf crop=150:70
fate-rpza-enc-yuv420p: tests/data/vsynth2.yuv
$(RPZA_ENC_TESTS): CMD = framecrc $(SOURCE) -t 0.2 -map 0 -map 0 -map 0 -map 0 -c:v rpza -g 3 -shrink:v:1 40 \
    -rate_limit:v:2 100k -start_one_color_thresh:v:3 0 -sixteen_color_thresh:v:3 0

APITESTPROGS-$(CONFIG_RPZA_DECODER) += api-rpza
FATE_RPZA-$(CONFIG_RPZA_DECODER)    += fate-rpza-api
OUTDIRS += tests/fuzz
tests/fuzz/buffers.o tests/fuzz/random_rpza.o: | tests/fuzz
$(APITESTSDIR)/api-rpza-test$(EXESUF): tests/fuzz/buffers.o tests/fuzz/random_rpza.o
fate-rpza-api: $(APITESTSDIR)/api-rpza-test$(EXESUF)
fate-rpza-api: CMD = run $(APITESTSDIR)/api-rpza-test$(EXESUF)
fate-rpza-api: CMP = null

# Each frame of this file is marked as a keyframe, though only the first is one.
# Seeks succeed and land where stock FFmpeg's do. The packet has the size of the merged frame.
FATE_RPZA-$(call ALLYES, MOV_DEMUXER RPZA_RESTART_BSF FILE_PROTOCOL) += fate-seek-rpza-mov
fate-seek-rpza-mov: libavformat/tests/seek$(EXESUF)
fate-seek-rpza-mov: CMD = run libavformat/tests/seek$(EXESUF) $(RPZA_SAMPLES)/opcodes.mov -duration 2

QUINTET_CHECKASM-$(CONFIG_RPZA_DECODER) += rpzadsp
QUINTET_CHECKASM-$(CONFIG_RPZA_ENCODER) += rpza_search

FATE_QUINTET-yes += $(FATE_RPZA-yes)
fate-rpza: $(FATE_RPZA-yes)
