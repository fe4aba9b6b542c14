# The project's own targets. Any other goes to FFmpeg's Makefile in build/$(BUILD).

BUILD ?= default
JOBS  ?= $(shell getconf _NPROCESSORS_ONLN)

OWN_TARGETS = demo test test-all test-portable stock bench lint fuzz compile_commands.json \
              deb dist patch-series windows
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

test-all:
	@SUITES='$(or $(SUITES),rest quintet cli)' tests/run

test-portable:
	@SUITES=portable tests/run

stock deb dist patch-series windows:
	@tools/make-$@

compile_commands.json:
	@tools/make-compile-commands

bench:
	@tools/bench/run

.PHONY: forward $(OWN_TARGETS) $(FORWARDED)
