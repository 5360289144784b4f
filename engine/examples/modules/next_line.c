/* A prefetcher: tagged next-line prefetching, with the same counts as the built-in one. */
#include "axpsim_module.h"

static uint64_t line_size, degree;

void axp_init(void)
{
    line_size = (uint64_t)axp_line_size();
    degree = (uint64_t)axp_parameter("degree", 2);
}

void axp_access(uint64_t pc, uint64_t address, int type, int result)
{
    (void)pc;
    if (result == AXP_HIT || type == AXP_PREFETCH || type == AXP_WRITEBACK)
        return;
    for (uint64_t i = 1; i <= degree; i++)
        axp_prefetch(address + i * line_size);
}
