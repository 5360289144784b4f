#include "uarch/predictors/bimodal.h"

#include "uarch/predictors/parts.h"

static void bimodal_init(Bimodal *self, const BranchConfig *config, Tables *tables)
{
    *self = bimodal_of(config->bimodal_entries, tables);
}

static PredictorParts bimodal_parts(const void *self)
{
    return (PredictorParts){.bimodal = self};
}

DEFINE_PREDICTOR(bimodal, Bimodal, WITHOUT_HISTORY, bimodal_init, bimodal_predict, bimodal_train,
                 bimodal_parts);
