# Builds axpsim and axpsimd. A folder with rules of its own keeps them in a rules.mk.

.DEFAULT_GOAL := all
.DELETE_ON_ERROR:
.SECONDARY:
MAKEFLAGS += --no-builtin-rules --no-print-directory
JOBS ?= $(shell nproc)
# Tests of the service spend much of their time waiting.
TEST_JOBS = $(shell echo $$(($(JOBS) + 2)))

# `make SANITIZE=1` builds the same programs under ASan and UBSan, in a folder of their own.
ifdef SANITIZE
OUT ?= build/sanitize
OPTIMISE ?= -O1 -g1 -fsanitize=address,undefined -fno-sanitize-recover=all -fno-omit-frame-pointer
else
OUT ?= build
OPTIMISE ?= -O2 -g$(DEBUG_LEVEL)
endif

# Code that simulates nothing takes longer to optimise than to run under the sanitizers.
ifdef SANITIZE
$(foreach folder,api db engine/analysis engine/cli engine/worker tests/unit,$(OUT)/obj/$(folder)/%.o): \
	OPTIMISE += -O0
endif

# Contraction would make floating-point results depend on the compiler and the host.
LANGUAGE := -std=c17 -D_GNU_SOURCE -ffp-contract=off -pthread
WARNINGS := -Wall -Wextra -Werror -Wshadow -Wstrict-prototypes -Wmissing-prototypes -Wvla
INCLUDES := -I. -Iengine -isystem /usr/include/postgresql
ALL_CFLAGS = $(LANGUAGE) $(WARNINGS) $(INCLUDES) $(OPTIMISE) $(CFLAGS)
LIBS := -Wl,--as-needed -lmicrohttpd -lcjson -lsodium -lzstd -lz -larchive -lseccomp -lsupc++ -lm
ALPHA := alpha-linux-gnu-
NPM_INSTALL := npm ci --ignore-scripts --no-audit --no-fund --loglevel=error

# Tests and benchmarks neither read nor fill the user's store of profiles.
export AXPSIM_STORE := none

sources_in = $(sort $(shell find $(1) -name '*.c' 2>/dev/null))
objects_of = $(patsubst %.c,$(OUT)/obj/%.o,$(1))

MAINS := engine/cli/main.c api/daemon/main.c
SOURCES := $(filter-out engine/examples/programs/% engine/examples/modules/%,$(call sources_in,engine db api))
LIBRARY := $(OUT)/libaxpsim.a
LIBRARY_OBJECTS := $(call objects_of,$(filter-out $(MAINS),$(SOURCES)))
PROGRAMS := $(OUT)/axpsim $(OUT)/axpsimd

# A rules.mk may add to LIBRARY_OBJECTS and to CHECKS, the targets that `make test` runs.
CHECKS :=
include $(sort $(wildcard */rules.mk */*/rules.mk))

.PHONY: all programs packages run test check clean

all:
	@$(MAKE) -j$(JOBS) programs

programs: $(PROGRAMS)

packages:
	@scripts/install-packages build

run:
	@scripts/install-packages build run
	@$(MAKE) all
	@scripts/serve-with-example $(OUT)

test:
	@scripts/install-packages build run test
	@$(MAKE) -j$(TEST_JOBS) --output-sync=target check
	@$(MAKE) -j$(TEST_JOBS) --output-sync=target check SANITIZE=1

check: $(CHECKS)

clean:
	rm -rf build

$(OUT)/obj/%.o: %.c
	@mkdir -p $(@D)
	@echo "CC $<"
	@$(CC) $(ALL_CFLAGS) -MMD -MP -c $< -o $@

$(LIBRARY): $(LIBRARY_OBJECTS)
	@rm -f $@
	@$(AR) qcsT $@ $^

$(OUT)/axpsim: $(OUT)/obj/engine/cli/main.o $(LIBRARY)
$(OUT)/axpsimd: $(OUT)/obj/api/daemon/main.o $(LIBRARY)
$(PROGRAMS):
	@echo "LINK $@"
	@$(CC) $(ALL_CFLAGS) $(LDFLAGS) $^ $(LIBS) -o $@

-include $(shell find $(OUT)/obj -name '*.d' 2>/dev/null)
