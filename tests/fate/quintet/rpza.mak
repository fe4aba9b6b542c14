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

FATE_QUINTET-yes += $(FATE_RPZA-yes)
fate-rpza: $(FATE_RPZA-yes)
