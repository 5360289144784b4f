# `make examples` builds each program of examples.def as build/examples/{ev4,ev67,host}/NAME, from
# NAME.c, NAME.f90 or the folder NAME in programs/. The normal and the sanitized build share them.

EXAMPLE_LIST := engine/examples/examples.def
EXAMPLE_FOLDER := engine/examples/programs
EXAMPLE_NAMES := $(shell sed -n 's/^EXAMPLE.\([a-z]*\),.*/\1/p' $(EXAMPLE_LIST))
examples_for = $(foreach machine,$(1),$(EXAMPLE_NAMES:%=build/examples/$(machine)/%))

# Without contraction, every machine rounds alike. With relaxation, a static program cannot start.
EXAMPLE_FLAGS := -O2 -ffp-contract=off -Wall -Wextra -Werror -I'$(CURDIR)' -static
example_flags.ev4 := -mcpu=ev4 -Wl,--no-relax
example_flags.ev67 := -mcpu=ev67 -Wl,--no-relax
example_tools.ev4 := $(ALPHA)
example_tools.ev67 := $(ALPHA)
example_compiler.c = gcc -std=c17 -D_GNU_SOURCE
example_compiler.cc = g++ -std=c++17
example_compiler.f90 = gfortran -std=f2018 $(RELEASED_PATH)/workload.f90
example_shared.c := $(EXAMPLE_FOLDER)/workload.h engine/base/random.h
example_shared.cc := $(example_shared.c)
example_shared.f90 := $(EXAMPLE_FOLDER)/workload.f90

example_sources = $(sort $(wildcard $(addprefix $(EXAMPLE_FOLDER)/$(1),.c .f90 /*.c /*.cc)))

# An example is identified by its bytes, and a Fortran program holds the path of its source. So each
# is compiled in a scratch folder, from the path that it was released with, and its stored runs stay
# reusable.
RELEASED_PATH := tests/workloads

# The arguments are the name, the machine, and the sources' suffix.
define example_rule
build/examples/$(2)/$(1): $(call example_sources,$(1)) $(wildcard $(EXAMPLE_FOLDER)/$(1)/*.h) \
		$(example_shared$(3))
	@echo "EXAMPLE $$@"
	@rm -rf $$@.tmp && mkdir -p $$@.tmp/$(dir $(RELEASED_PATH))
	@ln -s '$(CURDIR)/$(EXAMPLE_FOLDER)' $$@.tmp/$(RELEASED_PATH)
	@cd $$@.tmp && $(example_tools.$(2))$$(example_compiler$(3)) $(EXAMPLE_FLAGS) \
		$(example_flags.$(2)) $(subst $(EXAMPLE_FOLDER),$(RELEASED_PATH),$(call example_sources,$(1))) \
		-lm -o ../$(1)
	@rm -rf $$@.tmp
endef
$(foreach name,$(EXAMPLE_NAMES),$(foreach machine,ev4 ev67 host,$(eval \
	$(call example_rule,$(name),$(machine),$(suffix $(firstword $(call example_sources,$(name))))))))

# What the library embeds keeps its symbols, for the table of functions.
build/examples/embedded/%: build/examples/ev67/%
	@mkdir -p $(@D)
	@$(ALPHA)strip --strip-debug $< -o $@

$(call objects_of,engine/examples/examples.c): $(call examples_for,embedded)

# Built as docs/guides/modules.md says.
EXAMPLE_MODULES := $(patsubst engine/examples/%.c,build/examples/%,$(wildcard engine/examples/modules/*.c))
build/examples/modules/%: engine/examples/modules/%.c include/axpsim_module.h
	@mkdir -p $(@D)
	@$(ALPHA)gcc -O2 -static -Iinclude -Wall -Wextra -Werror $< -o $@

programs guests: $(EXAMPLE_MODULES)

.PHONY: examples
examples: $(call examples_for,ev4 ev67 host) $(EXAMPLE_MODULES)

.PHONY: check-examples
ifndef SANITIZE
CHECKS += check-examples
endif
check-examples: $(OUT)/axpsim build/bench/measure $(call examples_for,ev4 ev67)
	@AXPSIM_BUILD=$(OUT) node --test tests/examples/examples.test.mjs
