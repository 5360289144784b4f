# `make agreement`; see docs/timing-model.md.

.PHONY: agreement

agreement:
	@scripts/install-packages build bench
	@$(MAKE) -j$(JOBS) $(OUT)/axpsim
	@node tests/bench/agreement.mjs --axpsim=$(OUT)/axpsim $(call script_options, \
		table=TABLE programs=LIST root=ROOT configs=CONFIGS simplescalar=SIMPLESCALAR only=ONLY \
		skip=SKIP length=LENGTH jobs=JOBS)
