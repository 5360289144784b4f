/* A branch predictor: McFarling's gshare, with the same counts as the built-in one. */
#include "axpsim_module.h"

static int8_t *counters; /* from -2 to 1; they start weakly against */
static uint32_t history, history_bits, mask, index_used;
static uint64_t *flips;

void axp_init(void)
{
    history_bits = (uint32_t)axp_parameter("history_bits", 10);
    mask = (1U << (int)axp_parameter("index_bits", 14)) - 1;
    counters = malloc(mask + 1);
    memset(counters, -1, mask + 1);
    flips = axp_counter("flips");
}

int axp_predict(uint64_t pc)
{
    uint32_t address = (uint32_t)(pc / 4), low = (1U << history_bits) - 1;
    index_used = (((history ^ address) & low) | address << history_bits) & mask;
    return counters[index_used] >= 0;
}

void axp_train(uint64_t pc, uint64_t next, int kind, int taken)
{
    (void)pc, (void)next;
    if (kind != AXP_CONDITIONAL)
        return;
    int counter = counters[index_used] + (taken ? 1 : -1);
    *flips += counter == (taken ? 0 : -1);
    counters[index_used] = (int8_t)(counter < -2 ? -2 : counter > 1 ? 1 : counter);
    history = history << 1 | (uint32_t)taken;
}
