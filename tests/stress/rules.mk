# `make chaos`, `make test-outages` and `make bench-queue`; see docs/guides/developing.md and
# docs/reference/benchmarks.md.

.PHONY: chaos test-outages bench-queue check-chaos stress-programs

stress-programs: $(PROGRAMS) $(SERVICE_GUESTS) $(NODE_MODULES)

chaos:
	@scripts/install-packages build run test
	@$(MAKE) -j$(JOBS) stress-programs
	@AXPSIM_BUILD=$(OUT) node tests/stress/chaos.mjs \
		$(call script_options,jobs=RUNS faults=FAULTS seed=SEED)

test-outages:
	@scripts/install-packages build run test
	@$(MAKE) -j$(JOBS) stress-programs $(NEW_DATA)
	@AXPSIM_BUILD=$(OUT) node --test --test-reporter=spec tests/stress/outages.test.mjs

bench-queue:
	@scripts/install-packages build run test
	@$(MAKE) -j$(JOBS) stress-programs
	@AXPSIM_BUILD=$(OUT) node tests/stress/bench.mjs \
		$(call script_options,jobs=RUNS crowd=CROWD queued=QUEUED)

ifndef SANITIZE
CHECKS += check-chaos
endif
check-chaos: stress-programs
	@AXPSIM_BUILD=$(OUT) node tests/stress/chaos.mjs --jobs=24 --faults=12 --longest=0.5 \
		--without='^(cut|reset|lose|starve)'
