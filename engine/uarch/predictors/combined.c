/* McFarling's combining predictor: a chooser for each branch picks the bimodal or the two-level
 * prediction, and moves towards the one that was right whenever they differ. */
#include "uarch/predictors/parts.h"

typedef struct {
    Bimodal bimodal, chooser; /* the chooser's "yes" is for the two-level predictor */
    TwoLevel two_level;
} Combined;

enum { BIMODAL_SHIFT = 1, TWO_LEVEL_SHIFT = 2 }; /* of their guesses, within ours */

static void combined_init(Combined *self, const BranchConfig *config, Tables *tables)
{
    self->bimodal = bimodal_of(config->bimodal_entries, tables);
    self->chooser = bimodal_of(config->chooser_entries, tables);
    two_level_init(&self->two_level, config, tables);
}

static inline Guess combined_predict(const Combined *self, uint64_t pc)
{
    Guess simple = bimodal_predict(&self->bimodal, pc);
    Guess patterned = two_level_predict(&self->two_level, pc);
    Guess chosen = simple ^ ((simple ^ patterned) & bimodal_predict(&self->chooser, pc));
    return patterned << TWO_LEVEL_SHIFT | simple << BIMODAL_SHIFT | chosen;
}

static inline void combined_train(const Combined *self, uint64_t pc, Guess guess, bool taken)
{
    Guess simple = guess >> BIMODAL_SHIFT & 1, patterned = guess >> TWO_LEVEL_SHIFT;
    Counter *chooser = bimodal_counter(&self->chooser, pc);
    Counter kept = *chooser, moved = counter_after(kept, simple != taken);
    bimodal_train(&self->bimodal, pc, simple, taken);
    two_level_train(&self->two_level, pc, patterned, taken);
    *chooser = kept ^ ((kept ^ moved) & -((simple ^ patterned) & 1));
}

static PredictorParts combined_parts(const void *self)
{
    const Combined *combined = self;
    return (PredictorParts){&combined->two_level, &combined->bimodal, &combined->chooser};
}

DEFINE_PREDICTOR(combined, Combined, WITH_HISTORY, combined_init, combined_predict, combined_train,
                 combined_parts);
