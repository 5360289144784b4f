/* The direction predictors. NAME is defined as NAME_predictor, in a file of its own or of its
 * family, and becomes a choice of the option branch.predictor. */
#pragma once

#define EACH_PREDICTOR(X) \
    X(combined)           \
    X(bimodal)            \
    X(two_level)          \
    X(gshare)             \
    X(taken)              \
    X(not_taken)          \
    X(perfect)            \
    X(none)

/* NULL-terminated, in the order above. */
extern const char *const predictor_names[];
