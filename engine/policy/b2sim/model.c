#include "policy/b2sim/model.h"

Costs model_costs(const Model *model)
{
    Costs costs = model->events;
    costs.at[COST_INSTRUCTIONS] = model->instructions;
    for (int part = 0; part < STACK_COUNT; part++) {
        costs.at[COST_CYCLES] += model->stack[part];
        costs.at[COST_STACK + part] = model->stack[part];
    }
    return costs;
}

static void count_access(Costs *events, unsigned mishaps, CostKind cache, CostKind tlb)
{
    events->at[cache] += (mishaps & MISHAP_LINE) != 0;
    events->at[COST_L2] += (mishaps & MISHAP_MEMORY) != 0;
    events->at[tlb] += (mishaps & MISHAP_PAGE) != 0;
}

void model_count_mishaps(Model *model, const Mishaps *mishaps, uint32_t count)
{
    for (uint32_t i = 0; i < count; i++) {
        if (!mishaps[i])
            continue;
        count_access(&model->events, mishaps_of_fetch(mishaps[i]), COST_L1I, COST_ITLB);
        count_access(&model->events, mishaps_of_data(mishaps[i]), COST_L1D, COST_DTLB);
        model->events.at[COST_MISPREDICTIONS] += (mishaps[i] & MISHAP_MISPREDICTION) != 0;
    }
}
