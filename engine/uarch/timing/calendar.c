#include "uarch/timing/calendar.h"

enum { MOST_IN_NARROW_LANE = 8 };

void calendar_init(Calendar *calendar, const MachineConfig *config)
{
    const uint32_t sizes[POOL_COUNT] = {
        [POOL_ISSUE] = config->core.issue_width,
        [POOL_INTEGER] = config->units.integer_alus,
        [POOL_MULTIPLIER] = config->units.integer_multipliers,
        [POOL_MEMORY] = config->units.memory_ports,
        [POOL_FLOAT_ADDER] = config->units.float_adders,
        [POOL_FLOAT_MULTIPLIER] = config->units.float_multipliers,
    };
    calendar->lane_shift = NARROW_LANE_SHIFT;
    for (int pool = 0; pool < POOL_COUNT; pool++)
        if (sizes[pool] > MOST_IN_NARROW_LANE)
            calendar->lane_shift = WIDE_LANE_SHIFT;

    unsigned top_bit = (1U << calendar->lane_shift) - 1;
    uint64_t full = UINT64_C(1) << top_bit;
    uint64_t each_lane = calendar_full_bits(calendar->lane_shift) >> top_bit;
    for (int pool = 0; pool < POOL_COUNT; pool++)
        calendar->blank.lanes[pool] = (full - sizes[pool]) * each_lane;
    calendar_clear(calendar);
}

void calendar_clear(Calendar *calendar)
{
    for (int i = 0; i < CALENDAR_ROWS; i++)
        calendar->rows[i].first_bit = UINT64_MAX;
}
