/* The tables that a predictor is made of, where they are of the usual kinds, so that translated
 * code can update them in place. Such a predictor's guess and training must depend on nothing else,
 * and change no counter when the bimodal and pattern counters are both sure and right. */
#pragma once

#include "uarch/predictors/bimodal.h"
#include "uarch/predictors/two_level.h"

/* Each is NULL if the predictor has none. */
struct PredictorParts {
    const TwoLevel *two_level;
    const Bimodal *bimodal, *chooser;
};
