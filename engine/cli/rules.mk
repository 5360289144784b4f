# Gives VERSION to the programs' --version. The file changes only when VERSION does.

.PHONY: check-version
$(OUT)/version: check-version
	@mkdir -p $(@D)
	@echo '$(VERSION)' | cmp -s - $@ || echo '$(VERSION)' >$@

$(call objects_of,$(MAINS)): $(OUT)/version
$(call objects_of,$(MAINS)): ALL_CFLAGS += -DRELEASE_VERSION='"$(VERSION)"'

# Through a link of one of these names, axpsim is that command of SimpleScalar's.
SIMPLESCALAR_LINKS := $(addprefix sim-,outorder cache bpred profile fast safe)
$(OUT)/axpsim: | $(addprefix $(OUT)/,$(SIMPLESCALAR_LINKS))
$(addprefix $(OUT)/,$(SIMPLESCALAR_LINKS)):
	@mkdir -p $(@D)
	@ln -sf axpsim $@

# Manual pages and completion, which each program generates from its option tables.
SHARED_FILES := $(OUT)/share.made
SHARED_FOLDERS := man/man1 bash-completion/completions
programs: $(SHARED_FILES)
$(SHARED_FILES): $(PROGRAMS)
	@rm -rf $(OUT)/share
	@mkdir -p $(addprefix $(OUT)/share/,$(SHARED_FOLDERS))
	@for program in $(PROGRAMS); do $$program write-shared-files $(OUT)/share || exit 1; done
	@touch $@
$(OUT)/obj/engine/base/options/completion.o: engine/base/options/completion.bash
