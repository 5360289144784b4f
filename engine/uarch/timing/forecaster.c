#include "uarch/timing/forecaster.h"

#include "base/alloc.h"

void forecaster_init(Forecaster *forecaster, BranchUnit *unit, uint32_t in_flight)
{
    uint64_t mask = ring_mask(in_flight);
    *forecaster = (Forecaster){unit, alloc_zeroed(mask + 1, sizeof(Lesson)), .mask = mask};
}

void forecaster_free(Forecaster *forecaster)
{
    free(forecaster->lessons);
}
