/* Blind mutation for the short pass, which has no coverage to steer by. */
#pragma once

#include "base/random.h"
#include "tests/fuzz/fuzz.h"

/* One of the corpus's inputs with a few changes. The caller frees it. */
Buffer mutate(const Corpus *corpus, Random *random);
