/* Cycles, and the clock of a stage that takes instructions in order, so many a cycle. */
#pragma once

#include <stdint.h>

#include "uarch/timing/hot.h"

typedef uint64_t Cycle;
#define NEVER UINT64_MAX

HOT_INLINE Cycle later(Cycle a, Cycle b)
{
    return a > b ? a : b;
}

HOT_INLINE Cycle earlier(Cycle a, Cycle b)
{
    return a < b ? a : b;
}

/* The index mask of the smallest ring of more than `count` entries. `count` is at least 1. */
static inline uint64_t ring_mask(uint64_t count)
{
    return UINT64_MAX >> __builtin_clzll(count);
}

/* The clock is in fixed point, and an instruction takes 1/width of a cycle. Rounding that step up
 * costs a width that is no power of two under a thousandth of its peak rate. */
enum { PACE_FRACTION_BITS = 16 };
#define PACE_LAST_CYCLE (UINT64_MAX >> PACE_FRACTION_BITS)

typedef struct {
    uint64_t next; /* the first free slot */
    uint64_t step;
} Pace;

static inline Pace pace_of_width(uint32_t width)
{
    return (Pace){0, ((UINT64_C(1) << PACE_FRACTION_BITS) + width - 1) / width};
}

/* Lets nothing more through before `cycle`. */
HOT_INLINE void pace_hold(Pace *pace, Cycle cycle)
{
    pace->next = later(pace->next, cycle << PACE_FRACTION_BITS);
}

/* The cycle of the first free slot. */
HOT_INLINE Cycle pace_peek(const Pace *pace)
{
    return pace->next >> PACE_FRACTION_BITS;
}

/* Takes the first free slot from `earliest` on, and gives its cycle. */
HOT_INLINE Cycle pace_take(Pace *pace, Cycle earliest)
{
    uint64_t slot = later(pace->next, earliest << PACE_FRACTION_BITS);
    pace->next = slot + pace->step;
    return slot >> PACE_FRACTION_BITS;
}
