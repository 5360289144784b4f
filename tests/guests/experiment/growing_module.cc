// A predictor whose state grows on the heap as it runs: the last outcome after each history.
#include <map>

#include "../../../include/axpsim_module.h"

static std::map<uint64_t, bool> outcomes;
static const uint64_t mask = (UINT64_C(1) << static_cast<int>(axp_parameter("bits", 12))) - 1;
static uint64_t history;

int axp_predict(uint64_t pc)
{
    auto found = outcomes.find(pc << 24 | history);
    return found != outcomes.end() && found->second;
}

void axp_train(uint64_t pc, uint64_t, int kind, int taken)
{
    if (kind != AXP_CONDITIONAL)
        return;
    outcomes[pc << 24 | history] = taken;
    history = (history << 1 | taken) & mask;
}
