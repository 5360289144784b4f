# The guests of the experiment tests, `make renew`, and the check of a second compiler.

TRIAL_FOLDER := tests/guests/experiment
TRIAL_GUESTS := $(addprefix build/guests/experiment/,$(basename $(notdir \
	$(wildcard $(TRIAL_FOLDER)/*.c $(TRIAL_FOLDER)/*.cc $(TRIAL_FOLDER)/*.S))))

build/guests/experiment/%: $(TRIAL_FOLDER)/%.c
	@mkdir -p $(@D)
	@$(ALPHA)gcc -O2 -Wall -Wextra -Werror -static -Wl,--no-relax $< -o $@

build/guests/experiment/%: $(TRIAL_FOLDER)/%.cc
	@mkdir -p $(@D)
	@$(ALPHA)g++ -O2 -Wall -Wextra -Werror -static -Wl,--no-relax $< -o $@

build/guests/experiment/%-stripped: build/guests/experiment/%
	@$(ALPHA)strip $< -o $@

build/guests/experiment/%: $(TRIAL_FOLDER)/%.S
	@mkdir -p $(@D)
	@$(ALPHA)gcc -static -nostdlib -Wl,--no-relax,--build-id=none $< -o $@

unit-auto unit-policies unit-run unit-pinned unit-command: $(TRIAL_GUESTS)
unit-plan unit-threads unit-warmups unit-store: $(TRIAL_GUESTS)
unit-phases unit-simpoint unit-beers unit-files: $(TRIAL_GUESTS)
unit-autoregressive unit-b2sim: $(TRIAL_GUESTS)
unit-expert: $(TRIAL_GUESTS) build/guests/experiment/wander-stripped
unit-command: $(OUT)/axpsim

.PHONY: renew second-compiler

# Rewrites the option tables in docs/, and the pinned results once the engine's version has risen.
renew:
	@AXPSIM_RENEW=1 $(MAKE) unit-option_docs unit-pinned

# Both builds must match the same pinned results, and so each other. This checks numbers, not style.
second-compiler: unit-pinned
	@$(MAKE) OUT=build/clang CC=clang OPTIMISE=-O2 WARNINGS= unit-pinned \
		SOURCES='$(filter-out engine/cli/% engine/worker/%,$(filter engine/%,$(SOURCES)))'

ifndef SANITIZE
CHECKS += second-compiler
endif
