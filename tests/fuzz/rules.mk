# `make fuzz-short` is the seeded pass of `make test`. `make fuzz [FUZZ_SECONDS=60] [FUZZ='elf form']`
# runs the targets under libFuzzer, with ASan and UBSan.

FUZZ_SECONDS ?= 60
FUZZ_MAINS := tests/fuzz/short_pass.c tests/fuzz/libfuzzer.c
FUZZ_OBJECTS := $(call objects_of,$(filter-out $(FUZZ_MAINS),$(call sources_in,tests/fuzz)))
FUZZ_GUESTS := $(addprefix build/guests/,hello hello-stripped tru64 experiment/tiny experiment/wander \
	experiment/scripted_module)
FUZZ_OPTIMISE := -O1 -gline-tables-only -fsanitize=fuzzer-no-link,address,undefined \
	-fno-sanitize-recover=all -fno-omit-frame-pointer
# targets/bundle.c stands in for these.
FUZZ_MOCKS := -Wl,--wrap=archives_each_file,--wrap=artifacts_size

$(OUT)/libfuzzer: FUZZ_DRIVER := -fsanitize=fuzzer
$(OUT)/short_pass $(OUT)/libfuzzer: $(OUT)/%: $(OUT)/obj/tests/fuzz/%.o $(FUZZ_OBJECTS) \
		$(OUT)/libsupport.a $(LIBRARY)
	@echo "LINK $@"
	@$(CC) $(ALL_CFLAGS) $(FUZZ_DRIVER) $(FUZZ_MOCKS) $(LDFLAGS) $^ $(LIBS) -lcmocka -o $@

.PHONY: fuzz fuzz-short fuzzer

ifdef SANITIZE
CHECKS += fuzz-short
endif

fuzz-short: $(OUT)/short_pass $(FUZZ_GUESTS)
	@$< $(FUZZ)

fuzzer: $(FUZZ_GUESTS)
	@$(MAKE) -j$(JOBS) OUT=build/fuzz CC=clang OPTIMISE='$(FUZZ_OPTIMISE)' WARNINGS= build/fuzz/libfuzzer

fuzz:
	@scripts/install-packages build test fuzz
	@$(MAKE) fuzzer
	@tests/fuzz/run build/fuzz/libfuzzer $(FUZZ_SECONDS) $(FUZZ)
