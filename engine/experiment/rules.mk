# `make renew`, and the check of a second compiler.

.PHONY: renew second-compiler

# Rewrites the option tables in docs/, and the pinned results once the engine's version has risen.
renew:
	@AXPSIM_RENEW=1 $(MAKE) unit-option_docs unit-pinned

# Both builds must match the same pinned results, and so each other. This checks numbers, not style.
second-compiler: unit-pinned
	@$(MAKE) OUT=build/clang CC=clang OPTIMISE=-O2 WARNINGS= unit-pinned \
		SOURCES='$(filter-out engine/analysis/% engine/cli/% engine/worker/%, \
			$(filter engine/%,$(SOURCES)))'

ifndef SANITIZE
CHECKS += second-compiler
endif
