# The project's own targets. Any other goes to FFmpeg's Makefile in build/$(BUILD).

BUILD ?= default
JOBS  ?= $(shell getconf _NPROCESSORS_ONLN)

OWN_TARGETS = demo test test-portable bench lint fuzz deb dist patch-series
FORWARDED   = $(filter-out $(OWN_TARGETS),$(or $(MAKECMDGOALS),all))

ifneq ($(FORWARDED),)
$(FORWARDED): forward
	@:
endif

forward:
	@tools/refresh '$(BUILD)'
	@$(MAKE) -C 'build/$(BUILD)' --no-print-directory $(if $(filter -j%,$(MAKEFLAGS)),,-j$(JOBS)) $(FORWARDED)

demo lint fuzz:
	@tools/$@

test:
	@tests/run

test-portable:
	@SUITES=portable tests/run

deb dist patch-series:
	@tools/make-$@

bench:
	@tools/bench/run

.PHONY: forward $(OWN_TARGETS) $(FORWARDED)
