# The dashboard's tests, in Chromium.

BROWSER_GUESTS := build/service/usual-build build/service/slower-build
BROWSER_NEEDS := $(PROGRAMS) build/service/probe node_modules/.installed

# One symbol is markup, which the pages must show as text.
build/service/slower-build: GUEST_FLAGS := -DSLOWER
$(BROWSER_GUESTS): tests/browser/guests/builds.c
	@mkdir -p $(@D)
	@$(ALPHA)gcc -O1 -Wall -Wextra -Werror -static -Wl,--no-relax $(GUEST_FLAGS) $< -o $@
	@$(ALPHA)objcopy --redefine-sym 'checksum=<img src=x>checksum' $@

build/service/last-outcome: tests/browser/guests/last_outcome.c include/axpsim_module.h
	@mkdir -p $(@D)
	@$(ALPHA)gcc -O2 -Wall -Wextra -Werror -static -Iinclude $< -o $@

build/tidy/tests/browser/guests/last_outcome.c.ok: TIDY_FLAGS = $(TIDY_FOR_ALPHA) -Iinclude

.PHONY: browser no-browser bench-dashboard

# The service tests already run the server under the sanitizers.
ifndef SANITIZE
CHECKS += $(if $(CHROMIUM)$(CI)$(shell command -v chromium),browser,no-browser)
endif

no-browser:
	@echo 'NOT TESTED: the dashboard. Install chromium, or set CHROMIUM to the path of a Chrome.'

browser: $(BROWSER_NEEDS) $(BROWSER_GUESTS) build/service/last-outcome $(OUT)/new-data.made
	@AXPSIM_BUILD=$(OUT) node --test --test-reporter=spec tests/browser/dashboard.test.mjs

bench-dashboard: $(BROWSER_NEEDS)
	@AXPSIM_BUILD=$(OUT) node tests/browser/bench.mjs \
		$(call script_options,experiments=EXPERIMENTS)
