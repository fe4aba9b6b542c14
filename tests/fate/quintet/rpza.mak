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

QUINTET_CHECKASM-$(CONFIG_RPZA_DECODER) += rpzadsp

FATE_QUINTET-yes += $(FATE_RPZA-yes)
fate-rpza: $(FATE_RPZA-yes) $(if $(CONFIG_RPZA_DECODER),fate-checkasm-rpzadsp)
