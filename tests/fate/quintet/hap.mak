# The sums are of stock FFmpeg's output where it reads the file, and of Mesa's for Hap R and Hap HDR.
# The scaler cannot swap the bytes of half floats, so those have a sum for each byte order.
$(call QUINTET_MD5, HAP_DECODE_TESTS, hap-hap1,                     hap/Hap1.mov,                     rgb24,     e039d0e28cd8c8c563df8d1b19f07729)
$(call QUINTET_MD5, HAP_DECODE_TESTS, hap-hap1-long-headers,        hap/Hap1-long-headers.mov,        rgb24,     458b7eed88fe1a05df1751ac8b87cbb1)
$(call QUINTET_MD5, HAP_DECODE_TESTS, hap-hap1-draft,               hap/Hap1-draft.mov,               rgb24,     bb28be17d9dbad7581d3733834ef873c)
$(call QUINTET_MD5, HAP_DECODE_TESTS, hap-hap1-unknown-section,     hap/Hap1-unknown-section.mov,     rgb24,     93e08fd143665784b447d170eb093027)
$(call QUINTET_MD5, HAP_DECODE_TESTS, hap-hap1-one-image-container, hap/Hap1-one-image-container.mov, rgb24,     8e43692194dde154e7558bba7f7dce3b)
$(call QUINTET_MD5, HAP_DECODE_TESTS, hap-hap1-avi,                 hap/Hap1.avi,                     rgb24,     95751d5e5c73034f466815033339ca3a)
$(call QUINTET_MD5, HAP_DECODE_TESTS, hap-hap5,                     hap/Hap5.mov,                     rgba,      f7bbaca600bf6d4e3a09e415b59e207d)
$(call QUINTET_MD5, HAP_DECODE_TESTS, hap-hap5-long-headers,        hap/Hap5-long-headers.mov,        rgba,      135afc459188c63abe3b4775f73e761f)
$(call QUINTET_MD5, HAP_DECODE_TESTS, hap-hap5-draft,               hap/Hap5-draft.mov,               rgba,      3e0e9141f409921c35afafccce1ab882)
$(call QUINTET_MD5, HAP_DECODE_TESTS, hap-hapy,                     hap/HapY.mov,                     rgb24,     f054c7aba8c416f298007935aca287e0)
$(call QUINTET_MD5, HAP_DECODE_TESTS, hap-hapy-long-headers,        hap/HapY-long-headers.mov,        rgb24,     e4c3e0b63db843fd3816d0c0392b86e9)
$(call QUINTET_MD5, HAP_DECODE_TESTS, hap-hapy-draft,               hap/HapY-draft.mov,               rgb24,     6a82ddc79c7ed78f0e720c20c40bac66)
$(call QUINTET_MD5, HAP_DECODE_TESTS, hap-hapa,                     hap/HapA.mov,                     gray,      28e430f5de89fac6f654de48ba017b91)
$(call QUINTET_MD5, HAP_DECODE_TESTS, hap-hapa-long-headers,        hap/HapA-long-headers.mov,        gray,      96130f3de8929f8e959229fc195adb5a)
$(call QUINTET_MD5, HAP_DECODE_TESTS, hap-hapm,                     hap/HapM.mov,                     rgba,      2362b27fba0b695fc3ccd7924a07d8c0)
$(call QUINTET_MD5, HAP_DECODE_TESTS, hap-hapm-long-headers,        hap/HapM-long-headers.mov,        rgba,      7fbb114013b49df765f77afbfe4ba66f)
$(call QUINTET_MD5, HAP_DECODE_TESTS, hap-hapm-alpha-first,         hap/HapM-alpha-first.mov,         rgba,      31fc981164be58bd983bfd2b1a131e20)
$(call QUINTET_MD5, HAP_DECODE_TESTS, hap-hap7,                     hap/Hap7.mov,                     rgba,      0857c8fd9034c5f04ebc169f52205aa0)
$(call QUINTET_MD5, HAP_DECODE_TESTS, hap-haph-unsigned,            hap/HapH-unsigned.mov,            rgbaf16, \
    $(if $(HAVE_BIGENDIAN),033c79f0afcbd71a47037858791acf1d,ffe48a0165d82cdae06f34790f1f6df3))
$(call QUINTET_MD5, HAP_DECODE_TESTS, hap-haph-signed,              hap/HapH-signed.mov,              rgbaf16, \
    $(if $(HAVE_BIGENDIAN),fb40a8228336dbd989dd978f28dd91be,505ecc1cfc5b10526b23b6ac9dd0cad5))

# These sums are from Direct3D's formulas and the Hap Q shader in double precision, rounded once.
$(call QUINTET_MD5, HAP_DECODE_TESTS, hap-hap1-ideal, hap/Hap1.mov, rgb0, 19a2eb2ab84625d4572f847d34eee68a, -ideal 1)
$(call QUINTET_MD5, HAP_DECODE_TESTS, hap-hap5-ideal, hap/Hap5.mov, rgba, 49f773ee06745cb7ac263378aff692ec, -ideal 1)
$(call QUINTET_MD5, HAP_DECODE_TESTS, hap-hapy-ideal, hap/HapY.mov, rgb0, d49d5a8783b5c6d292e9c7a926339176, -ideal 1)
$(call QUINTET_MD5, HAP_DECODE_TESTS, hap-hapa-ideal, hap/HapA.mov, gray, c6f598056a00d534d4cc1374e8835ba8, -ideal 1)
$(call QUINTET_MD5, HAP_DECODE_TESTS, hap-hapm-ideal, hap/HapM.mov, rgba, 0a566de81a9a055c44a27bcf07e4d101, -ideal 1)

FATE_QUINTET_HAP-$(call ALLYES, HAP_DECODER MOV_DEMUXER AVI_DEMUXER SCALE_FILTER) += $(HAP_DECODE_TESTS)

# The reference is stock FFmpeg's output.
FATE_QUINTET_HAP-$(call ALLYES, MOV_DEMUXER FILE_PROTOCOL) += fate-seek-hap-mov
fate-seek-hap-mov: libavformat/tests/seek$(EXESUF)
fate-seek-hap-mov: CMD = run libavformat/tests/seek$(EXESUF) $(QUINTET_SAMPLES)/hap/HapM.mov -duration 2

APITESTPROGS-$(call ALLYES, HAP_DECODER MOV_DEMUXER) += api-hap-decode
FATE_QUINTET_HAP-$(call ALLYES, HAP_DECODER MOV_DEMUXER) += fate-hap-api-decode
fate-hap-api-decode: $(APITESTSDIR)/api-hap-decode-test$(EXESUF)
fate-hap-api-decode: CMD = run $(APITESTSDIR)/api-hap-decode-test$(EXESUF) $(wildcard $(QUINTET_SAMPLES)/hap/Hap*)
fate-hap-api-decode: CMP = null

APITESTPROGS-$(call ALLYES, HAP_DECODER MOV_DEMUXER) += api-hap-public
FATE_QUINTET_HAP-$(call ALLYES, HAP_DECODER MOV_DEMUXER) += fate-hap-api-textures
fate-hap-api-textures: $(APITESTSDIR)/api-hap-public-test$(EXESUF)
fate-hap-api-textures: CMD = run $(APITESTSDIR)/api-hap-public-test$(EXESUF) $(wildcard $(QUINTET_SAMPLES)/hap/Hap*)
fate-hap-api-textures: CMP = null

APITESTPROGS-$(call ALLYES, HAP_DECODER STATIC) += api-hap-snappy
FATE_QUINTET_HAP-$(call ALLYES, HAP_DECODER STATIC) += fate-hap-api-snappy
fate-hap-api-snappy: $(APITESTSDIR)/api-hap-snappy-test$(EXESUF)
fate-hap-api-snappy: CMD = run $(APITESTSDIR)/api-hap-snappy-test$(EXESUF)
fate-hap-api-snappy: CMP = null

FATE_QUINTET-yes += $(FATE_QUINTET_HAP-yes)
fate-hap: $(FATE_QUINTET_HAP-yes)
