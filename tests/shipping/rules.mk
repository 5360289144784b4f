# Tests of what is shipped. `make test` leaves out those whose packages start daemons or come from
# conda-forge.

.PHONY: test-package test-slurm test-postgres test-compose

ifndef SANITIZE
CHECKS += test-package
endif

test-package: deb-built $(SERVICE_GUESTS) $(NEW_DATA)
	@AXPSIM_BUILD=$(OUT) node --test --test-reporter=spec tests/shipping/package.test.mjs

test-slurm:
	@scripts/install-packages build run slurm
	@$(MAKE) -j$(JOBS) programs $(SERVICE_GUESTS) $(NEW_DATA)
	@AXPSIM_BUILD=$(OUT) node --test --test-reporter=spec tests/shipping/slurm.test.mjs

# PostgreSQL's user must be able to enter it.
CONDA_TOOLS ?= /var/tmp/axpsim-tools-$(shell id -u)

$(CONDA_TOOLS)/postgresql-%:
	@micromamba create --quiet --yes --channel conda-forge --prefix $@ postgresql=$*

$(CONDA_TOOLS)/docker-compose:
	@micromamba create --quiet --yes --channel conda-forge --prefix $@ docker-compose

test-postgres: $(CONDA_TOOLS)/postgresql-13 $(CONDA_TOOLS)/postgresql-17
	@scripts/install-packages build run pooler
	@$(MAKE) -j$(JOBS) programs $(SERVICE_GUESTS) $(NEW_DATA)
	@AXPSIM_BUILD=$(OUT) AXPSIM_TOOLS=$(CONDA_TOOLS) \
		node --test --test-reporter=spec tests/shipping/postgres.test.mjs

test-compose: $(CONDA_TOOLS)/docker-compose
	@AXPSIM_TOOLS=$(CONDA_TOOLS) node --test --test-reporter=spec tests/shipping/compose.test.mjs
