# The guests of the tests of functions and regions.

build/guests/experiment/visits build/guests/experiment/names: include/axpsim.h

build/guests/experiment/culprits-ecoff: build/guests/experiment/culprits
	@$(ALPHA)objcopy -O ecoff-littlealpha $< $@

build/service/visits-pie: tests/guests/experiment/visits.c include/axpsim.h
	@mkdir -p $(@D)
	@$(ALPHA)gcc -O2 -fPIE -pie $< -o $@

unit-functions unit-regions unit-function_names: $(TRIAL_GUESTS)
unit-functions unit-regions: $(addprefix build/guests/experiment/,culprits-ecoff visits-stripped)
unit-functions: build/guests/experiment/culprits-stripped
service-functions: build/service/visits-pie
