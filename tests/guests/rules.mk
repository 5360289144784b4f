# Small Alpha programs that tests run. Each source here and in experiment/ is built under
# build/guests, and every unit and service test depends on them all.

guests_in = $(patsubst tests/%,build/%,$(basename $(wildcard $(addprefix tests/guests/,$(1)))))

.PHONY: guests
guests: $(call guests_in,*.c *.cc *.f90 experiment/*.c experiment/*.cc experiment/*.S)

# A plain name is a dynamic program; a suffix says how else it is linked.
guests: $(addprefix build/guests/,hello-static hello-no-relax hello-stripped hello-pie hello.o \
	exceptions-static records-static threads-static system-static static_openmp-static \
	static_openmp-stripped static_openmp-mended)

GUEST_CFLAGS := -O2 -D_GNU_SOURCE -Wall -Wextra -Werror -I.
GUEST_COMMON := $(wildcard tests/guests/*.h) tests/guests/rules.mk

build/guests/%.o: tests/guests/%.c $(GUEST_COMMON)
	@mkdir -p $(@D)
	@$(ALPHA)gcc $(GUEST_CFLAGS) -c $< -o $@

build/guests/%.o: tests/guests/%.S
	@mkdir -p $(@D)
	@$(ALPHA)gcc -c $< -o $@

build/guests/%.o: tests/guests/%.cc
	@mkdir -p $(@D)
	@$(ALPHA)g++ $(GUEST_CFLAGS) -O1 -fnon-call-exceptions -c $< -o $@

build/guests/%.o: tests/guests/%.f90
	@mkdir -p $(@D)
	@$(ALPHA)gfortran -O2 -Wall -Werror $(GUEST_FFLAGS) -c $< -o $@

GUEST_DRIVER = gcc
build/guests/exceptions build/guests/exceptions-static: GUEST_DRIVER = g++
build/guests/records build/guests/records-static: GUEST_DRIVER = gfortran
build/guests/openmp: GUEST_DRIVER = gcc -fopenmp
build/guests/openmp.o: GUEST_CFLAGS += -fopenmp
build/guests/static_openmp build/guests/static_openmp-%: GUEST_DRIVER = gfortran -fopenmp
build/guests/static_openmp.o: GUEST_FFLAGS = -fopenmp
build/guests/endings build/guests/signals: build/guests/traps.o
build/guests/hello.o: GUEST_CFLAGS += -fPIE
build/guests/float_control.o: GUEST_CFLAGS += \
	-frounding-math -mfp-rounding-mode=d -mieee-with-inexact

build/guests/%: build/guests/%.o
	@$(ALPHA)$(GUEST_DRIVER) $^ -lm -o $@

build/guests/%-static: build/guests/%.o
	@$(ALPHA)$(GUEST_DRIVER) -static $^ -o $@

build/guests/%-no-relax: build/guests/%.o
	@$(ALPHA)gcc -static -Wl,--no-relax $^ -o $@

# With the flag that the failure of static_openmp-static names first.
build/guests/static_openmp-mended: build/guests/static_openmp.o
	@$(ALPHA)$(GUEST_DRIVER) -static -Wl,-u,pthread_mutex_destroy $^ -o $@

build/guests/%-pie: build/guests/%.o
	@$(ALPHA)gcc -pie $^ -o $@

build/guests/%-stripped: build/guests/%-static
	@$(ALPHA)strip $< -o $@

# Laid out as Tru64's linker does it, with the data apart from the text.
build/guests/tru64.o: GUEST_CFLAGS += -ffreestanding -G0
build/guests/tru64: build/guests/tru64.o build/guests/tru64_start.o
	@$(ALPHA)gcc -nostdlib -static -Wl,--build-id=none,-Tdata=0x140000000 $^ -o $@.elf
	@$(ALPHA)objcopy -O ecoff-littlealpha $@.elf $@

# The programs in experiment/ are static.
guests: $(addprefix build/guests/experiment/,culprits-ecoff culprits-stripped visits-stripped \
	wander-stripped timed-slow spaced-apart)

# From gcc 13 on, a static program sorts its unwinding tables before main, which is a phase of 120K
# instructions in what should be one steady loop. These references are weak, and so become null.
EXPERIMENT_CFLAGS = -O2 -Wall -Wextra -Werror -static -Wl,--no-relax \
	$(if $(filter 12,$(shell $(ALPHA)gcc -dumpversion)),,$(NO_FRAME_REGISTRATION))
NO_FRAME_REGISTRATION := -Wl,--wrap=__register_frame_info,--wrap=__deregister_frame_info

build/guests/experiment/timed-slow: tests/guests/experiment/timed.c $(wildcard include/*.h)
	@mkdir -p $(@D)
	@$(ALPHA)gcc $(EXPERIMENT_CFLAGS) -DSLOW $< -o $@

build/guests/experiment/spaced-apart: tests/guests/experiment/spaced.S
	@mkdir -p $(@D)
	@$(ALPHA)gcc -static -nostdlib -Wl,--no-relax,--build-id=none -DAPART $< -o $@

build/guests/experiment/%: tests/guests/experiment/%.c $(wildcard include/*.h)
	@mkdir -p $(@D)
	@$(ALPHA)gcc $(EXPERIMENT_CFLAGS) $< -o $@

build/guests/experiment/%: tests/guests/experiment/%.cc $(wildcard include/*.h)
	@mkdir -p $(@D)
	@$(ALPHA)g++ -O2 -Wall -Wextra -Werror -static -Wl,--no-relax $< -o $@

build/guests/experiment/%: tests/guests/experiment/%.S
	@mkdir -p $(@D)
	@$(ALPHA)gcc -static -nostdlib -Wl,--no-relax,--build-id=none $< -o $@

build/guests/experiment/%-stripped: build/guests/experiment/%
	@$(ALPHA)strip $< -o $@

build/guests/experiment/%-ecoff: build/guests/experiment/%
	@$(ALPHA)objcopy -O ecoff-littlealpha $< $@
