#include "tests/fuzz/fuzz.h"

/* clang-format off */
#define TARGETS(X) \
    X(elf) X(ecoff) X(form) X(definition) X(simplescalar) X(simpoints) X(plan) X(archive) \
    X(profile) X(library) X(code) X(calls) X(program) X(eio) X(module) X(bundle)
/* clang-format on */

#define DECLARE(name) extern const FuzzTarget name##_target;
TARGETS(DECLARE)

#define ROW(name) &name##_target,
const FuzzTarget *const fuzz_targets[] = {TARGETS(ROW) NULL};
