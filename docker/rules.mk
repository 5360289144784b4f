# `make install`, `make uninstall` and `make deb`; see docs/guides/deployment.md.

PREFIX ?= /usr/local
VERSION ?= 0.$(shell git rev-list --count HEAD 2>/dev/null || echo 0)
INSTALLED := $(DESTDIR)$(PREFIX)

.PHONY: install install-built uninstall deb deb-built

install:
	@scripts/install-packages build
	@$(MAKE) -j$(JOBS) install-built

install-built: programs
	@install -D -t '$(INSTALLED)/bin' $(PROGRAMS)
	@for name in $(SIMPLESCALAR_LINKS); do link='$(INSTALLED)'/bin/$$name; \
		[ -e "$$link" ] || [ -L "$$link" ] || ln -s axpsim "$$link"; \
		[ "$$(readlink "$$link")" = axpsim ] || echo "Left another program's $$link alone."; done
	@install -D -t '$(INSTALLED)/share/axpsim' docker/slurm-workers.sh
	@install -D -m 644 -t '$(INSTALLED)/include' include/axpsim.h include/axpsim_module.h
	@install -D -m 644 -t '$(INSTALLED)/share/axpsim/modules' engine/examples/modules/*.c
	@for folder in $(SHARED_FOLDERS); do \
		install -D -m 644 -t '$(INSTALLED)'/share/$$folder $(OUT)/share/$$folder/* || exit 1; done
	@for page in README.md openapi.yaml $$(find docs -type f); do \
		install -D -m 644 $$page '$(INSTALLED)'/share/doc/axpsim/$$page || exit 1; done
	@echo 'Installed axpsim and axpsimd in $(INSTALLED)/bin.'

uninstall:
	@for name in $(SIMPLESCALAR_LINKS); do link='$(INSTALLED)'/bin/$$name; \
		[ "$$(readlink "$$link")" != axpsim ] || rm "$$link"; done
	rm -f $(foreach name,axpsim axpsimd,'$(INSTALLED)/share/bash-completion/completions/$(name)' \
		'$(INSTALLED)/share/man/man1/$(name).1' '$(INSTALLED)'/share/man/man1/$(name)-*.1)
	rm -rf $(foreach path,bin/axpsim bin/axpsimd include/axpsim.h include/axpsim_module.h share/axpsim \
		share/doc/axpsim,'$(INSTALLED)/$(path)')

deb:
	@scripts/install-packages build deb
	@$(MAKE) -j$(JOBS) deb-built

deb-built: programs
	@rm -rf $(OUT)/deb $(OUT)/axpsim_*.deb
	@$(MAKE) install-built DESTDIR=$(OUT)/deb PREFIX=/usr >/dev/null
	@install -D -m 644 -t $(OUT)/deb/usr/lib/systemd/system docker/axpsimd.service
	@scripts/build-deb $(OUT)/deb '$(VERSION)' $(OUT)
