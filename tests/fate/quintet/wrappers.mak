# The sums are those of the source pictures; for three-bands.pict and written-by-0.2.hpz, of stock FFmpeg's
# output for the same frames in a movie.
WRAPPED_MOVIE = dd47afaeff16a1639f4ff0809af49eb0
WRAPPED_FRAME = 212a2c4c93652a7da3de5655a40f566e

WRAPPERS_RPZA = $(call DEMDEC, $(1), RPZA, RAWVIDEO_MUXER SCALE_FILTER $(2))
WRAPPERS_HAP  = $(call DEMDEC, HPZ, HAP, RAWVIDEO_MUXER SCALE_FILTER $(1))

FATE_MAC = FATE_WRAPPERS-$(call WRAPPERS_RPZA, MOV)
$(call QUINTET_MD5, $(FATE_MAC), mac-macbinary,           mac/macbinary.bin,           rgb555le, $(WRAPPED_MOVIE))
$(call QUINTET_MD5, $(FATE_MAC), mac-macbinary-flattened, mac/macbinary-flattened.bin, rgb555le, $(WRAPPED_MOVIE))
$(call QUINTET_MD5, $(FATE_MAC), mac-applesingle,         mac/applesingle.as,          rgb555le, $(WRAPPED_MOVIE))
$(call QUINTET_MD5, $(FATE_MAC), mac-appledouble,         mac/appledouble.mov,         rgb555le, $(WRAPPED_MOVIE))
$(call QUINTET_MD5, $(FATE_MAC), mac-netatalk,            mac/netatalk.mov,            rgb555le, $(WRAPPED_MOVIE))
$(call QUINTET_MD5, $(FATE_MAC), mac-rsrc,                mac/no-atoms,                rgb555le, $(WRAPPED_MOVIE))
$(call QUINTET_MD5, $(FATE_MAC), mac-mdat-of-size-0,      mac/mdat-of-size-0.mov,      rgb555le, b33d6218b7f5879b452a744a7ec47ff3)
$(call QUINTET_MD5, FATE_WRAPPERS-$(call DEMDEC, MOV, HAP, RAWVIDEO_MUXER SCALE_FILTER), \
       mac-two-hap-variants, mac/two-hap-variants.mov, rgb24, 7d7a92be0851290a77d15d5858e53d7f)

APITESTPROGS-$(call ALLYES, MOV_DEMUXER FILE_PROTOCOL) += api-mac-custom-io
FATE_WRAPPERS-$(call ALLYES, MOV_DEMUXER FILE_PROTOCOL) += fate-mac-custom-io
fate-mac-custom-io: $(APITESTSDIR)/api-mac-custom-io-test$(EXESUF)
fate-mac-custom-io: CMD = run $(APITESTSDIR)/api-mac-custom-io-test$(EXESUF) \
                          $(QUINTET_SAMPLES)/mac/appledouble.mov $(QUINTET_SAMPLES)/mac/no-atoms
fate-mac-custom-io: CMP = null

FATE_BARE = FATE_WRAPPERS-$(call WRAPPERS_RPZA, RPZA)
$(call QUINTET_MD5, $(FATE_BARE), bare-described, rpza/described.rpza, rgb555le, $(WRAPPED_MOVIE))
$(call QUINTET_MD5, $(FATE_BARE), bare-fork-lost, mac/fork-lost.mov,   rgb555le, $(WRAPPED_MOVIE), -f rpza -video_size 80x48)

$(call QUINTET_MD5, FATE_WRAPPERS-$(call WRAPPERS_RPZA, QTIF), still-qtif, still/image.qtif,    rgb555le, $(WRAPPED_FRAME))
$(call QUINTET_MD5, FATE_WRAPPERS-$(call WRAPPERS_RPZA, PICT), still-pict, still/one-band.pict, rgb555le, $(WRAPPED_FRAME))
$(call QUINTET_MD5, FATE_WRAPPERS-$(call WRAPPERS_RPZA, PICT, RAWVIDEO_DECODER), \
       still-pict-bands, still/three-bands.pict, rgb555le, 3758be90f4034312d2f96a8b51dc6abc)

FATE_HPZ = FATE_WRAPPERS-$(call WRAPPERS_HAP)
$(call QUINTET_MD5, $(FATE_HPZ), still-hpz-q,       still/HapY.hpz,           rgb24, 519507de85285f9aa2f11195a42a5bcd)
$(call QUINTET_MD5, $(FATE_HPZ), still-hpz-q-alpha, still/HapM.hpz,           rgba,  1aaadd73042727090d92c0d49eba0b77)
$(call QUINTET_MD5, $(FATE_HPZ), still-hpz-0.2,     still/written-by-0.2.hpz, rgba,  3ada01215539992081bdd33d1b45a26c)
$(call QUINTET_MD5, FATE_WRAPPERS-$(call WRAPPERS_HAP, IMAGE2_DEMUXER), \
       still-hpz-image2, still/HapM.hpz, rgba, 1aaadd73042727090d92c0d49eba0b77, -f image2)

# The muxer writes the sample's own bytes again.
FATE_WRAPPERS-$(call ALLYES, HPZ_DEMUXER HPZ_MUXER FILE_PROTOCOL MD5_PROTOCOL) += fate-still-hpz-copy
fate-still-hpz-copy: CMD = md5pipe -i $(QUINTET_SAMPLES)/still/HapM.hpz -c copy -f hpz
fate-still-hpz-copy: CMP = oneline
fate-still-hpz-copy: REF = c17a2eb82e7995d4f504d19b47404234

FATE_QUINTET-yes += $(FATE_WRAPPERS-yes)
fate-wrappers: $(FATE_WRAPPERS-yes)
