# Quintet's FATE tests: a file for each format in quintet/, which adds to
#   FATE_QUINTET-yes      its tests; they may run ffmpeg and ffprobe
#   APITESTPROGS-yes      its programs in tests/api/
#   QUINTET_CHECKASM-yes  the names of its tests in tests/checkasm/

QUINTET_SAMPLES = $(SRC_PATH)/tests/samples

QUINTET_RAW = $(if $(filter u8 s16le,$(1)),-map 0:a:0 -f $(1),-map 0:v:0 -fps_mode passthrough -pix_fmt $(1) -f rawvideo)

define QUINTET_MD5_RULE
$(1) += fate-$(2)
QUINTET_MD5_TESTS += fate-$(2)
fate-$(2): CMD = md5pipe -xerror -auto_conversion_filters $(6) -i $(QUINTET_SAMPLES)/$(3) $(call QUINTET_RAW,$(4))
fate-$(2): CMP = oneline
fate-$(2): REF = $(5)
endef

# $(call QUINTET_MD5, LIST, test, sample, raw format, MD5[, input options])
# adds to LIST a test that decodes the sample and compares the MD5 of the output.
QUINTET_MD5 = $(eval $(call QUINTET_MD5_RULE,$(strip $(1)),$(strip $(2)),$(strip $(3)),$(strip $(4)),$(strip $(5)),$(6)))

include $(sort $(wildcard $(SRC_PATH)/tests/fate/quintet/*.mak))

FATE-$(call ALLYES, FFMPEG FFPROBE) += $(FATE_QUINTET-yes)
$(FATE_QUINTET-yes): ffmpeg$(PROGSSUF)$(EXESUF) ffprobe$(PROGSSUF)$(EXESUF)

CHECKASMOBJS-yes     += $(QUINTET_CHECKASM-yes:%=%.o) guard_pages.o
FATE_QUINTET_CHECKASM = $(if $(CONFIG_STATIC),$(QUINTET_CHECKASM-yes:%=fate-checkasm-%))
FATE-yes             += $(FATE_QUINTET_CHECKASM)
$(FATE_QUINTET_CHECKASM): tests/checkasm/checkasm$(EXESUF)
$(FATE_QUINTET_CHECKASM): CMD = run tests/checkasm/checkasm$(EXESUF) --test=$(@:fate-checkasm-%=%)
$(FATE_QUINTET_CHECKASM): CMP = null

# A format's target runs the checkasm tests whose names start with these words.
QUINTET_CHECKASM_OF = $(filter $(1:%=fate-checkasm-%%),$(FATE_QUINTET_CHECKASM))
fate-h2o:      $(call QUINTET_CHECKASM_OF, h2o)
fate-hap:      $(call QUINTET_CHECKASM_OF, hap texture)
fate-heptafon: $(call QUINTET_CHECKASM_OF, heptafon)
fate-rpza:     $(call QUINTET_CHECKASM_OF, rpza)
fate-uvs:      $(call QUINTET_CHECKASM_OF, ogg uvs)

fate-checkasm: $(FATE_QUINTET_CHECKASM)
fate-quintet: $(FATE_QUINTET-yes) $(FATE_QUINTET_CHECKASM)

# The tests on which THREADS, THREAD_TYPE and CPUFLAGS act
FATE_QUINTET_DECODE = $(filter $(QUINTET_MD5_TESTS),$(FATE_QUINTET-yes))
fate-quintet-decode: $(FATE_QUINTET_DECODE)

fate-quintet-decode-list:
	@printf '%s\n' $(sort $(FATE_QUINTET_DECODE))

fate-quintet-list:
	@printf '%s\n' $(sort $(FATE_QUINTET-yes) $(FATE_QUINTET_CHECKASM))
