# The service tests, and the tools that come from npm.
# `make service-NAME` runs tests/service/NAME.test.mjs alone; `make openapi` rewrites
# openapi.yaml.

NODE_MODULES := node_modules/.installed
NEW_DATA := $(OUT)/new-data.made
SERVICE_TESTS := $(patsubst tests/service/%.test.mjs,service-%,$(wildcard tests/service/*.test.mjs))
SERVICE_GUESTS := $(addprefix build/service/,probe probe-dynamic probe-relaxed probe.o)

$(NODE_MODULES): package.json package-lock.json
	@$(NPM_INSTALL)
	@touch $@

build/service/probe: GUEST_FLAGS := -static -Wl,--no-relax
build/service/probe-relaxed: GUEST_FLAGS := -static
build/service/probe.o: GUEST_FLAGS := -c
$(SERVICE_GUESTS): tests/service/guests/probe.c
	@mkdir -p $(@D)
	@$(ALPHA)gcc -D_GNU_SOURCE -O1 -Wall -Wextra -Werror $(GUEST_FLAGS) $< -o $@

build/service/visits-pie: tests/guests/experiment/visits.c include/axpsim.h
	@mkdir -p $(@D)
	@$(ALPHA)gcc -O2 -fPIE -pie $< -o $@
guests: build/service/visits-pie

.PHONY: service $(SERVICE_TESTS) bench-service bench-reads openapi
.PHONY: lint-javascript lint-openapi lint-client

service: $(SERVICE_TESTS)

# `make test` runs each suite once: those about processes and stores on the build that is shipped,
# and those about requests under the sanitizers. `make service` runs all on either build.
ON_SHIPPED_BUILD := $(addprefix service-,archives backup cli compatibility documented guests hosts \
	lifecycle limits links monitoring openapi profiles reference simpoint tutorial upgrade workers)
CHECKS += $(if $(SANITIZE),$(filter-out $(ON_SHIPPED_BUILD),$(SERVICE_TESTS)),$(ON_SHIPPED_BUILD))

$(NEW_DATA): $(OUT)/axpsimd $(NODE_MODULES)
	@AXPSIM_BUILD=$(OUT) node tests/service/write-new-data.mjs
	@touch $@

$(SERVICE_TESTS): service-%: $(PROGRAMS) $(SERVICE_GUESTS) guests $(NEW_DATA)
	@AXPSIM_BUILD=$(OUT) node --test --test-reporter=spec tests/service/$*.test.mjs

build/tools/promtool:
	@scripts/fetch-promtool $@
service-monitoring: build/tools/promtool

bench-service: $(PROGRAMS) $(SERVICE_GUESTS) $(NODE_MODULES)
	@AXPSIM_BUILD=$(OUT) node tests/service/bench.mjs $(call script_options,only=ONLY scale=SCALE)

bench-reads: $(PROGRAMS) $(SERVICE_GUESTS) $(NODE_MODULES)
	@AXPSIM_BUILD=$(OUT) node tests/service/bench-reads.mjs \
		$(call script_options,experiments=EXPERIMENTS rounds=ROUNDS)

openapi: $(OUT)/axpsimd $(NODE_MODULES)
	@AXPSIM_BUILD=$(OUT) node tests/service/write-openapi.mjs

linters: lint-javascript lint-openapi lint-client

lint-javascript: $(NODE_MODULES)
	@node_modules/.bin/eslint --max-warnings=0 .

lint-openapi: $(NODE_MODULES)
	@node scripts/lint-openapi.mjs openapi.yaml

lint-client: build/web/openapi.d.ts
	@node_modules/.bin/tsc --project tests/service/client
