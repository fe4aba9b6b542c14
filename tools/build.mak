# Read after FFmpeg's Makefile in each build folder.

# Linked statically, the programs run from the checkout, and once installed
# never load the system's libavcodec in place of ours.
ifeq ($(CONFIG_STATIC)$(CONFIG_SHARED),yesyes)
FF_EXTRALIBS := $(FF_STATIC_DEP_LIBS) $(filter-out $(ALLFFLIBS:%=-l%$(BUILDSUF)),$(FF_EXTRALIBS))
$(AVPROGS:%=%$(PROGSSUF)_g$(EXESUF)) $(APITESTPROGS) $(EXAMPLES_G): $(FF_STATIC_DEP_LIBS)
endif

.PHONY: programs
programs: $(AVPROGS)

define ONE_FILE_PROGRAM
	$(Q)mkdir -p $(@D)
	$(CC) $(CPPFLAGS) $(CFLAGS) $(CC_C) $(CC_O).o $<
	$(LD) $(LDFLAGS) $(LDEXEFLAGS) $(LD_O) $@.o $(FF_EXTRALIBS) $(if $(EXESUF),,-ldl)
endef

# The benchmark's programs and our examples, which a stock build can make too.
bench/%$(EXESUF): ../../tools/bench/%.c $(FF_DEP_LIBS) $(FF_STATIC_DEP_LIBS)
	$(ONE_FILE_PROGRAM)

example/%$(EXESUF): ../../doc/examples/%.c $(FF_DEP_LIBS) $(FF_STATIC_DEP_LIBS)
	$(ONE_FILE_PROGRAM)

stock-example/%$(EXESUF): $(SRC_PATH)/doc/examples/%.c $(FF_DEP_LIBS) $(FF_STATIC_DEP_LIBS)
	$(ONE_FILE_PROGRAM)

example/hap_texture$(EXESUF): private CFLAGS += $(shell pkg-config --cflags sdl2)
example/hap_texture$(EXESUF): private FF_EXTRALIBS += $(shell pkg-config --libs sdl2)

# FFmpeg's unit tests do link the shared libraries.
EMPTY :=
$(FATE): export LD_LIBRARY_PATH := $(subst $(EMPTY) lib,:lib,$(ALLFFLIBS:%=lib%))

# FFmpeg's test harness does not quote this path.
ifeq ($(TARGET_PATH),$(CURDIR))
ifneq ($(word 2,$(CURDIR)),)
TARGET_PATH = .
endif
endif

print-%:
	@echo $($*)

# The manual goes with FFmpeg's data, which make uninstall removes whole.
install: install-manual
install-manual:
	$(Q)mkdir -p "$(DATADIR)/quintet"
	$(INSTALL) -m 644 $(wildcard ../../doc/*.md ../../doc/*.svg) "$(DATADIR)/quintet"
