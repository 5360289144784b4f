/* The predictors that learn nothing. */
#include "uarch/predictors/predictor.h"

typedef struct {
    bool taken;
} Fixed;

static void init_taken(Fixed *self, const BranchConfig *config, Tables *tables)
{
    (void)config, (void)tables;
    self->taken = true;
}

static void init_not_taken(Fixed *self, const BranchConfig *config, Tables *tables)
{
    (void)config, (void)tables;
    self->taken = false;
}

static Guess fixed_predict(const Fixed *self, uint64_t pc)
{
    (void)pc;
    return self->taken;
}

static void fixed_train(const Fixed *self, uint64_t pc, Guess guess, bool taken)
{
    (void)self, (void)pc, (void)guess, (void)taken;
}

DEFINE_PREDICTOR(taken, Fixed, WITHOUT_HISTORY, init_taken, fixed_predict, fixed_train, NULL);
DEFINE_PREDICTOR(not_taken, Fixed, WITHOUT_HISTORY, init_not_taken, fixed_predict, fixed_train,
                 NULL);

/* These two decide every kind of branch alike, so the branch unit never asks them. */
const Predictor perfect_predictor = {.targets = TARGETS_KNOWN};
const Predictor none_predictor = {.targets = TARGETS_IGNORED};
