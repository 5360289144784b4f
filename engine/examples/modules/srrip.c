/* A replacement policy: static RRIP, with the same counts as the built-in one. */
#include "axpsim_module.h"

static uint8_t *intervals; /* each line's predicted re-reference interval, set after set */
static int ways, distant;

void axp_init(void)
{
    ways = axp_ways();
    distant = (1 << (int)axp_parameter("bits", 2)) - 1;
    intervals = calloc((size_t)axp_sets(), (size_t)ways);
}

void axp_hit(int set, int way, uint64_t pc, uint64_t address, int type)
{
    (void)pc, (void)address, (void)type;
    intervals[set * ways + way] = 0;
}

void axp_insert(int set, int way, uint64_t pc, uint64_t address, int type)
{
    (void)pc, (void)address, (void)type;
    intervals[set * ways + way] = (uint8_t)(distant - 1);
}

int axp_victim(int set, uint64_t pc, uint64_t address, int type)
{
    (void)pc, (void)address, (void)type;
    uint8_t *lines = &intervals[(size_t)set * ways];
    int victim = 0;
    for (int way = 1; way < ways; way++)
        victim = lines[way] > lines[victim] ? way : victim;
    int ageing = distant - lines[victim];
    for (int way = 0; way < ways; way++)
        lines[way] += ageing;
    return victim;
}
