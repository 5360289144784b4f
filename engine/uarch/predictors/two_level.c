#include "uarch/predictors/two_level.h"

#include "uarch/predictors/parts.h"

void two_level_init(TwoLevel *self, const BranchConfig *config, Tables *tables)
{
    self->histories = tables_take(tables, config->history_entries, sizeof *self->histories);
    self->patterns = tables_take(tables, config->pattern_entries, sizeof *self->patterns);
    self->register_mask = config->history_entries - 1;
    self->pattern_mask = config->pattern_entries - 1;
    self->spread = UINT32_C(1) << config->history_bits;
    self->history_mask = self->spread - 1;
    self->xor_mask = config->history_xor ? self->history_mask : 0;
}

static PredictorParts two_level_parts(const void *self)
{
    return (PredictorParts){.two_level = self};
}

DEFINE_PREDICTOR(two_level, TwoLevel, WITH_HISTORY, two_level_init, two_level_predict,
                 two_level_train, two_level_parts);

/* McFarling's gshare is the member of the family with one history, folded into the address. */
static void gshare_init(TwoLevel *self, const BranchConfig *config, Tables *tables)
{
    BranchConfig global = *config;
    global.history_entries = 1;
    global.history_xor = true;
    two_level_init(self, &global, tables);
}

DEFINE_PREDICTOR(gshare, TwoLevel, WITH_HISTORY, gshare_init, two_level_predict, two_level_train,
                 two_level_parts);
