QUINTET_CHECKASM-$(and $(CONFIG_OGG_DEMUXER),$(CONFIG_UVS_DECODER)) += ogg_crc

# The MD5s are those of the pictures that the samples were made from.
$(call QUINTET_MD5, FATE_UVS_SAMPLES, uvs-yv12,                  uvs/yv12.ogv,                 yuv420p,  cce9a7387ba0da60a718be9210e49fa9)
$(call QUINTET_MD5, FATE_UVS_SAMPLES, uvs-yv12-odd,              uvs/yv12-odd.ogv,             yuv420p,  0894b420e7a0c902641541872eedf29c)
$(call QUINTET_MD5, FATE_UVS_SAMPLES, uvs-yv12-fourcc-only,      uvs/yv12-fourcc-only.ogv,     yuv420p,  b4ae6459c42feeb9ba52e15d89998de0)
$(call QUINTET_MD5, FATE_UVS_SAMPLES, uvs-yv12-many-pages,       uvs/yv12-many-pages.ogv,      yuv420p,  8e1b738494b9bb47642f3236d9b9f513)
$(call QUINTET_MD5, FATE_UVS_SAMPLES, uvs-yuy2,                  uvs/yuy2.ogv,                 yuv422p,  28581a5eeb454043d07578ef199b0223)
$(call QUINTET_MD5, FATE_UVS_SAMPLES, uvs-rgb24-rows-of-4,       uvs/rgb24-rows-of-4.ogv,      rgb24,    b3a7f028299b1e269c8433b1fdd45562)
$(call QUINTET_MD5, FATE_UVS_SAMPLES, uvs-rgb24-rows-of-2,       uvs/rgb24-rows-of-2.ogv,      rgb24,    ff7cecbd1cd1be0195d0d1390609f4d9)
$(call QUINTET_MD5, FATE_UVS_SAMPLES, uvs-rgb24-fourcc-only,     uvs/rgb24-fourcc-only.ogv,    rgb24,    bda3a21c396ecee6f86af873b0d431c9)
$(call QUINTET_MD5, FATE_UVS_SAMPLES, uvs-custom-nv21-padded,    uvs/custom-nv21-padded.ogv,   yuv420p,  e61950930ea334e370d6d1f4f67fb225)
$(call QUINTET_MD5, FATE_UVS_SAMPLES, uvs-custom-alpha,          uvs/custom-alpha.ogv,         yuva444p, 9782d1b7c6ed9f1d5afb633a74cf51ed)
$(call QUINTET_MD5, FATE_UVS_SAMPLES, uvs-custom-alpha-stride,   uvs/custom-alpha-stride.ogv,  rgba,     d5dc9cd7b3e9a131ce3226577e1cad6b)
$(call QUINTET_MD5, FATE_UVS_SAMPLES, uvs-custom-rgb-turned,     uvs/custom-rgb-turned.ogv,    rgb24,    b068b69e8c1178a88180d784f88b7590)
$(call QUINTET_MD5, FATE_UVS_SAMPLES, uvs-interlaced,            uvs/interlaced.ogv,           yuv422p,  2f379a61b21acb0e4f5ac8315af77437)
$(call QUINTET_MD5, FATE_UVS_SAMPLES, uvs-late-iyuv-timebase,    uvs/late-iyuv-timebase.ogv,   yuv420p,  8eb5dc1c7b4fd04988100d7c3ee013d3)
$(call QUINTET_MD5, FATE_UVS_SAMPLES, uvs-late-uyvy,             uvs/late-uyvy.ogv,            yuv422p,  e246bdbf03e1bc0922bad6ba135c5b8a)
$(call QUINTET_MD5, FATE_UVS_SAMPLES, uvs-late-yvyu,             uvs/late-yvyu.ogv,            yuv422p,  c105121e2f50b932ac6e7def4c2c5ec3)
$(call QUINTET_MD5, FATE_UVS_SAMPLES, uvs-late-rgb24dib,         uvs/late-rgb24dib.ogv,        rgb24,    2a37665993bdcd01fbfcbc8678d39c13)
$(call QUINTET_MD5, FATE_UVS_SAMPLES, uvs-late-rgb32dib,         uvs/late-rgb32dib.ogv,        rgb24,    076cc355fbc30b02d454d64e43d5af4d)
$(call QUINTET_MD5, FATE_UVS_SAMPLES, uvs-late-argbdib,          uvs/late-argbdib.ogv,         rgba,     49cd2b5a930a2dbf320951c3e85c57b9)
$(call QUINTET_MD5, FATE_UVS_SAMPLES, uvs-written-by-0.1,        uvs/written-by-0.1.ogv,       yuv420p,  5f9a8c4cb970f77599282ea730f93d45)
$(call QUINTET_MD5, FATE_UVS_SAMPLES, uvs-written-by-0.1-early,  uvs/written-by-0.1-early.ogv, rgba,     e21f31e562c9fa416a620e307b90d34a)
$(call QUINTET_MD5, FATE_UVS_SAMPLES, uvs-written-by-0.3-colors, uvs/written-by-0.3-colors.ogv, yuv420p, 1a0dfada335a9255af6253586ede63a6)
$(call QUINTET_MD5, FATE_UVS_AUDIO,   uvs-written-by-0.1-sound,  uvs/written-by-0.1.ogv,       s16le,    87ff375d2183ccd4133f36fd93d73262)

FATE_UVS-$(call DEMDEC, OGG, UVS FLAC, PCM_S16LE_ENCODER PCM_S16LE_MUXER PIPE_PROTOCOL) += $(FATE_UVS_AUDIO)
FATE_UVS-$(call DEMDEC, OGG, UVS, SCALE_FILTER RAWVIDEO_ENCODER RAWVIDEO_MUXER PIPE_PROTOCOL) += $(FATE_UVS_SAMPLES)

FATE_UVS_SEEK-$(call DEMDEC, OGG, UVS)                   += fate-seek-uvs-many-pages
FATE_UVS_SEEK-$(call DEMDEC, OGG, UVS FLAC, FLAC_PARSER) += fate-seek-uvs-interlaced-sound

FATE_UVS-yes += $(FATE_UVS_SEEK-yes)
$(FATE_UVS_SEEK-yes): libavformat/tests/seek$(EXESUF)
$(FATE_UVS_SEEK-yes): CMD = run libavformat/tests/seek$(EXESUF) $(QUINTET_SAMPLES)/uvs/$(SRC)
fate-seek-uvs-many-pages:       SRC = yv12-many-pages.ogv -duration 2
fate-seek-uvs-interlaced-sound: SRC = written-by-0.1.ogv -duration 2 -frames 3

UVS_API-$(CONFIG_UVS_DECODER)    += uvs-layout
UVS_API-$(call DEMDEC, OGG, UVS) += uvs-ogg
UVS_API-$(call ENCDEC, UVS, OGG) += uvs-roundtrip

APITESTPROGS-yes += $(UVS_API-yes:%=api-%)
FATE_UVS-yes     += $(UVS_API-yes:%=fate-api-%)
$(UVS_API-yes:%=fate-api-%): fate-api-%: tests/api/api-%-test$(EXESUF)
$(UVS_API-yes:%=fate-api-%): CMD = run tests/api/$(@:fate-%=%)-test$(EXESUF)
$(UVS_API-yes:%=fate-api-%): CMP = null

FATE_QUINTET-yes += $(FATE_UVS-yes)
fate-uvs: $(FATE_UVS-yes)
