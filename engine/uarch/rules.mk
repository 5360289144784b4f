# `make agreement` (see docs/methods/timing-model.md), and the flags of the timing core's inner loops.

.PHONY: agreement

agreement:
	@scripts/install-packages build bench
	@$(MAKE) -j$(JOBS) $(OUT)/axpsim
	@node tests/bench/agreement.mjs --axpsim=$(OUT)/axpsim $(call script_options, \
		table=TABLE programs=LIST root=ROOT configs=CONFIGS simplescalar=SIMPLESCALAR only=ONLY \
		skip=SKIP length=LENGTH jobs=JOBS)

# GCC would hoist the loads of every kind of instruction above the branch that picks one, and addresses out of the
# loop, and then spill them.
ifeq ($(findstring clang,$(shell $(CC) --version)),)
$(OUT)/obj/engine/sim/detail.o $(OUT)/obj/engine/sim/wrong_path.o: \
	ALL_CFLAGS += -fno-tree-pre -fno-code-hoisting -fno-gcse -fno-tree-vectorize \
		-fno-move-loop-invariants -fno-tree-loop-im -fno-ivopts -fira-region=one $(X86_TUNING)
# It would also copy the registers with `rep movs`, which is slow to start, and clear one before each `tzcnt`.
X86_TUNING := $(if $(findstring x86_64,$(shell $(CC) -dumpmachine)), \
	-mstringop-strategy=libcall -mtune-ctrl=^avoid_false_dep_for_bmi)
endif

# An Access is written a field at a time, and a vector load of two fields would wait for both stores to retire.
$(foreach files,cache/% prefetch/% replacement/% memory/% warming/cache_warming,$(OUT)/obj/engine/uarch/$(files).o) \
	$(OUT)/obj/engine/module/%.o: \
	ALL_CFLAGS += -fno-tree-slp-vectorize

# The example of the guide to adding a part, which tests/unit/uarch/test_replacement.c runs.
build/guide/nru.c: docs/guides/adding-a-part.md
	@mkdir -p $(@D)
	@sed -n '/^```c$$/,/^```$$/{/^```/!p}' $< >$@

$(OUT)/unit/replacement: $(call objects_of,build/guide/nru.c)

# `make predictor-agreement`; see docs/methods/predictors.md.

.PHONY: predictor-agreement

predictor-agreement:
	@scripts/install-packages build bench
	@$(MAKE) -j$(JOBS) $(OUT)/axpsim
	@node tests/bench/predictors.mjs --axpsim=$(OUT)/axpsim $(call script_options, \
		table=TABLE programs=LIST root=ROOT only=ONLY branch=BRANCH skip=SKIP length=LENGTH jobs=JOBS)
