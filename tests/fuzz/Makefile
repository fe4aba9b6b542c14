FUZZ_TARGETS = hap hap_repack rpza rpza_seek h2o h2o_dpcm h2o_demuxer heptafon heptafon_demuxer uvs uvs_demuxer \
               hap_check hap_crop hap_snappy hap_textures mac_forks rpza_demuxer rpza_encode rpza_tracks \
               still_demuxers

FUZZ_SHARED_OBJS = $(addprefix tests/fuzz/,allocator.o buffers.o decoder.o demuxer.o filters.o memory_file.o \
                                           hap_show_filters.o hap_textures.o muxer.o packets.o rpza_encode.o \
                                           rpza_seek.o rpza_tracks.o target.o \
                                           $(if $(CONFIG_HAP_REPACK_BSF),hap_snappy.o) \
                                           $(if $(CONFIG_MOV_DEMUXER),mac_forks.o))
FUZZ_PROGS       = $(patsubst %,tests/fuzz/%$(EXESUF),alloc_failure drive libfuzzer random_movie)
FUZZ_OBJS        = $(patsubst $(SRC_PATH)/%.c,%.o,$(wildcard $(SRC_PATH)/tests/fuzz/*.c))

OUTDIRS += tests/fuzz
-include $(wildcard $(FUZZ_OBJS:.o=.d))
$(FUZZ_OBJS): | tests/fuzz
$(FUZZ_OBJS): CFLAGS += -Umain
tests/fuzz/allocator.o: CPPFLAGS += -DHAVE_AV_CONFIG_H

tests/fuzz/alloc_failure$(EXESUF): $(FUZZ_SHARED_OBJS) tests/fuzz/seed.o tests/fuzz/writer.o
tests/fuzz/drive$(EXESUF):         $(FUZZ_SHARED_OBJS) tests/fuzz/seed.o
tests/fuzz/libfuzzer$(EXESUF):     $(FUZZ_SHARED_OBJS)
tests/fuzz/libfuzzer$(EXESUF):     ELIBS = $(LIBFUZZER_PATH) -fprofile-instr-generate
tests/fuzz/random_movie$(EXESUF):  tests/fuzz/random_hap.o tests/fuzz/random_rpza.o

$(FUZZ_PROGS): %$(EXESUF): %.o $(FF_STATIC_DEP_LIBS)
	$(LD) $(LDFLAGS) $(LDEXEFLAGS) $(LD_O) $(filter %.o,$^) $(FF_STATIC_DEP_LIBS) $(FF_EXTRALIBS) $(ELIBS)

# Only our code reports to libFuzzer, so that its effort goes there.
ifneq ($(LIBFUZZER_PATH),)
FUZZ_CFLAGS  = -fsanitize=fuzzer-no-link -fprofile-instr-generate -fcoverage-mapping
FUZZ_WATCHED = $(foreach folder,h2o hap heptafon rpza texture uvs,libavcodec/$(folder)/%.o) \
               $(foreach format,h2o hap rpza,libavcodec/bsf/$(format)%.o) \
               $(foreach folder,h2o mac ogg restart rpza still,libavformat/$(folder)/%.o) \
               libavformat/heptafon%.o libavformat/oggdec.o
$(foreach object,$(FUZZ_WATCHED),$(eval $(object): CFLAGS += $(FUZZ_CFLAGS)))

# The fuzzer strays into FFmpeg's other Ogg mappings, whose arithmetic is not ours to mend.
FUZZ_OTHER_MAPPINGS = $(patsubst $(SRC_PATH)/%.c,%.o,$(wildcard $(SRC_PATH)/libavformat/oggparse*.c))
$(FUZZ_OTHER_MAPPINGS): CFLAGS += -fno-sanitize=undefined
endif

testclean::
	$(RM) $(FUZZ_PROGS) $(CLEANSUFFIXES:%=tests/fuzz/%)
