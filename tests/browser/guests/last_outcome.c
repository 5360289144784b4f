/* A module that takes a parameter, prints and counts. */
#include "axpsim_module.h"

static uint8_t last_outcomes[1 << 12];
static uint64_t mask, *flips;

void axp_init(void)
{
    int bits = (int)axp_parameter("index_bits", 12);
    mask = ((1U << bits) - 1) % sizeof last_outcomes;
    flips = axp_counter("flips");
    printf("%d bits\n", bits);
}

int axp_predict(uint64_t pc)
{
    return last_outcomes[pc / 4 & mask];
}

void axp_train(uint64_t pc, uint64_t next, int kind, int taken)
{
    (void)next;
    if (kind != AXP_CONDITIONAL)
        return;
    *flips += axp_predict(pc) != taken;
    last_outcomes[pc / 4 & mask] = (uint8_t)taken;
}
