# The dashboard: bundled into build/web, and from there built into axpsimd.

WEB_MODULES := web/node_modules/.installed
WEB_SOURCES := $(shell find web/src) web/index.html web/icon.svg web/tsconfig.json

$(WEB_MODULES): web/package.json web/package-lock.json
	@command -v npm >/dev/null || { echo 'The dashboard needs Node.js and npm: run `make packages`.'; exit 1; }
	@cd web && $(NPM_INSTALL)
	@touch $@

build/web/assets.c: web/build.mjs $(WEB_SOURCES) $(WEB_MODULES)
	@echo "BUNDLE $@"
	@node web/build.mjs

LIBRARY_OBJECTS += $(call objects_of,build/web/assets.c)

# The types of the API's answers come from its specification, so the two cannot drift apart.
build/web/openapi.d.ts: openapi.yaml node_modules/.installed
	@mkdir -p $(@D)
	@node_modules/.bin/openapi-typescript $< >$@

.PHONY: web-unit lint-typescript lint-web-format format-web

ifndef SANITIZE
CHECKS += web-unit
endif

web-unit: $(WEB_MODULES)
	@web/node_modules/.bin/esbuild web/test/all.mjs --bundle --platform=node --format=esm \
		--sourcemap=inline --log-level=warning --outfile=build/web/unit.mjs
	@node --enable-source-maps --test-reporter=spec build/web/unit.mjs

linters: lint-typescript lint-web-format
format: format-web

lint-javascript lint-typescript: build/web/openapi.d.ts $(WEB_MODULES)

lint-typescript:
	@node_modules/.bin/tsc --project web

PRETTIER := node_modules/.bin/prettier --log-level=warn --single-quote --tab-width=4 \
	--print-width=100 web/src web/test web/build.mjs tests/browser/*.mjs tests/browser/lib

lint-web-format: node_modules/.installed
	@$(PRETTIER) --check

format-web: node_modules/.installed
	@$(PRETTIER) --write
