# `make lint`. A rules.mk may add a linter as a prerequisite of `linters`.

files_named = $(sort $(shell find api db engine tests -name node_modules -prune -o \
	\( $(foreach pattern,$(1),-name '$(pattern)' -o) -false \) -print 2>/dev/null))
FORMATTED = $(call files_named,*.c *.h *.cc)
SHELL_SCRIPTS = $(shell grep -rIlE --exclude-dir=node_modules '^.!/.*\b(ba)?sh$$' \
	.ci scripts tests docker 2>/dev/null)
TIDY_STAMPS := $(patsubst %,build/tidy/%.ok,$(call files_named,*.c *.cc))

# Programs for the guest are checked against the Alpha's headers.
TIDY_FLAGS = $(LANGUAGE) $(INCLUDES)
TIDY_FOR_ALPHA := -nostdlibinc -isystem /usr/alpha-linux-gnu/include -D__alpha__ -D_GNU_SOURCE -I.
build/tidy/tests/guests/%.c.ok: TIDY_FLAGS = $(TIDY_FOR_ALPHA) -Iinclude
build/tidy/engine/examples/modules/%.c.ok: TIDY_FLAGS = $(TIDY_FOR_ALPHA) -Iinclude
build/tidy/%.cc.ok: TIDY_FLAGS = -std=c++17 -I. -Iinclude

.PHONY: lint linters format lint-format lint-tidy lint-shell lint-includes

lint:
	@scripts/install-packages build test lint
	@$(MAKE) -j$(JOBS) --output-sync=target --keep-going linters

linters: lint-format lint-tidy lint-shell lint-includes

format:
	@clang-format -i $(FORMATTED)

lint-format:
	@clang-format --dry-run --Werror $(FORMATTED)

lint-includes:
	@node scripts/check-includes.mjs

lint-shell:
	@shellcheck -x $(SHELL_SCRIPTS) $(call files_named,*.bash)

lint-tidy: $(TIDY_STAMPS)

# The analyzer's default is ten times the paths, and doubles the time of `make lint`.
TIDY_DEPTH := -Xclang -analyzer-config -Xclang max-nodes=20000
# The analyzer's checks of C++ slow it down on C too.
build/tidy/%.c.ok: TIDY_OPTIONS := --checks='-clang-analyzer-*cplusplus*'
# Huge pages save a tenth of its time.
build/tidy/%.ok: export GLIBC_TUNABLES := glibc.malloc.hugetlb=1:glibc.malloc.top_pad=16777216

build/tidy/%.ok: % .clang-tidy $(call files_named,*.h)
	@mkdir -p $(@D)
	@clang-tidy --quiet $(TIDY_OPTIONS) $< -- $(TIDY_FLAGS) $(TIDY_DEPTH) >$@.log 2>&1 \
		|| { cat $@.log; exit 1; }
	@mv $@.log $@
