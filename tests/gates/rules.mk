# The program that tests of gates run, and `make gate-trial`; see docs/reference/benchmarks.md.

GATED := build/gates/indexer build/gates/indexer-planted

build/gates/indexer-planted: PLANT := -DPLANTED
$(GATED): tests/gates/indexer.c
	@mkdir -p $(@D)
	@$(ALPHA)gcc -O2 -mcpu=ev67 -Wall -Wextra -Werror -static -Wl,--no-relax $(PLANT) $< -o $@

service-gates service-cli unit-gate_command: $(GATED)

.PHONY: gate-trial
gate-trial:
	@scripts/install-packages build run gate-trial
	@$(MAKE) -j$(JOBS) programs
	@node tests/gates/trial/main.mjs --axpsimd=$(OUT)/axpsimd $(call script_options, \
		length=LENGTH moved=UNCHANGED slowed=SLOW programs=PROGRAMS_TRIED configs=CONFIGS data=DATA \
		workers=JOBS)
