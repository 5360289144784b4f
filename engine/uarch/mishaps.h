/* What can go wrong for one instruction, as bits of a byte. */
#pragma once

#include <stdint.h>

/* A line comes from memory if it misses the second level too, or if there is none. */
enum {
    MISHAP_LINE = 1, /* it missed the first-level cache */
    MISHAP_MEMORY = 2,
    MISHAP_PAGE = 4, /* it missed the TLB */
    MISHAPS_OF_ACCESS = 7,

    MISHAP_DATA_SHIFT = 0,  /* those three bits of its load or store, */
    MISHAP_FETCH_SHIFT = 3, /* and of its fetch */

    MISHAP_MISFETCH = 64,       /* decode had to give fetch the branch's target */
    MISHAP_MISPREDICTION = 128, /* fetch went astray until the branch was resolved */
};

typedef uint8_t Mishaps;

static inline unsigned mishaps_of_data(Mishaps mishaps)
{
    return mishaps >> MISHAP_DATA_SHIFT & MISHAPS_OF_ACCESS;
}

static inline unsigned mishaps_of_fetch(Mishaps mishaps)
{
    return mishaps >> MISHAP_FETCH_SHIFT & MISHAPS_OF_ACCESS;
}
