# Each test_*.c is one cmocka program, linked with tests/support and run from the top folder.
# `make unit-NAME` builds and runs tests/unit/**/test_NAME.c alone. Those in cli/ run the programs.

UNIT_SOURCES := $(sort $(shell find tests/unit -name 'test_*.c'))
SUPPORT_LIBRARY := $(OUT)/libsupport.a
# gold links in under half the time.
TEST_LINKER := $(if $(shell command -v ld.gold),-fuse-ld=gold)
unit_name = $(patsubst test_%.c,%,$(notdir $(1)))

$(SUPPORT_LIBRARY): $(call objects_of,$(call sources_in,tests/support))
	@rm -f $@
	@$(AR) qcsT $@ $^

define unit_rules
$(OUT)/unit/$(2): $(call objects_of,$(1)) $(SUPPORT_LIBRARY) $(LIBRARY)
	@mkdir -p $$(@D)
	@$$(CC) $$(ALL_CFLAGS) $(TEST_LINKER) $$(LDFLAGS) $$^ $$(LIBS) -lcmocka -o $$@

.PHONY: unit-$(2)
unit-$(2): $(OUT)/unit/$(2) guests $(if $(filter tests/unit/cli/%,$(1)),programs)
	@AXPSIM_BUILD=$(OUT) $(OUT)/unit/$(2)
endef
$(foreach source,$(UNIT_SOURCES),$(eval $(call unit_rules,$(source),$(call unit_name,$(source)))))

# `make test` runs a suite under the sanitizers alone, unless it is listed here. `make unit` runs
# all on either build.
#
# What an optimiser could change, or a sanitizer could hide, runs on both builds: arithmetic,
# translated code, the guest's signals, races between threads, and the worker's limits.
UNIT_ON_BOTH_BUILDS := against_qemu code_cache confinement guest_endings guest_programs \
	instructions pinned thread_pool threads translator
# These simulate for long, and the sanitizers would make that four times as long. Their code is
# sanitized in unit-pinned, the shorter suites beside them and the service's suites.
UNIT_ON_SHIPPED_BUILD := auto contrast detail_properties expert functions intervals library \
	machine_figures parts plan_checkpoints run warm_counts

UNIT_TESTS := $(foreach source,$(UNIT_SOURCES),unit-$(call unit_name,$(source)))
ifdef SANITIZE
CHECKS += $(filter-out $(UNIT_ON_SHIPPED_BUILD:%=unit-%),$(UNIT_TESTS))
else
CHECKS += $(addprefix unit-,$(UNIT_ON_SHIPPED_BUILD) $(UNIT_ON_BOTH_BUILDS))
endif

.PHONY: unit
unit: $(UNIT_TESTS)
