#include "uarch/predictors/bimodal.h"

static void bimodal_init(Bimodal *self, const BranchConfig *config, Tables *tables)
{
    *self = bimodal_of(config->bimodal_entries, tables);
}

DEFINE_PREDICTOR(bimodal, Bimodal, bimodal_init, bimodal_predict, bimodal_train);
