/* Remembers how far a late-learning predictor lagged in the pipeline, so that warming can lag
 * alike. The lag is the number of branches still unlearnt when one is predicted, and it depends
 * mostly on the path that led there. Entries are kept under three views of that path, from the
 * longest to the shortest; the longest that is known answers. */
#pragma once

#include "uarch/timing/forecaster.h"

enum { LAG_VIEWS = 3, LAG_INDEX_BITS = 16, LAG_MOST = UINT8_MAX, LAG_UNKNOWN = -1 };

/* A hash of the recent branches for each view. Older ones shift out. */
typedef struct {
    uint64_t views[LAG_VIEWS];
} Trail;

typedef struct {
    uint8_t tag; /* 0 when empty */
    uint8_t lag;
} LagEntry;

/* A zeroed book is empty. */
typedef struct {
    LagEntry entries[LAG_VIEWS][1 << LAG_INDEX_BITS];
    bool written;
} LagBook;

/* The views span 22, 16 and 4 branches. A misprediction empties the pipeline of most of what came
 * before, so the shorter two start again there. */
HOT_INLINE void trail_extend(Trail *trail, Outcome outcome, bool mispredicted)
{
    uint64_t step = (outcome.pc + outcome.taken) * UINT64_C(0x9e3779b97f4a7c15);
    uint64_t kept = mispredicted ? 0 : UINT64_MAX;
    step = step ^ step >> 29 ^ kept;
    trail->views[0] = trail->views[0] << 3 ^ step;
    trail->views[1] = (trail->views[1] << 4 & kept) ^ step;
    trail->views[2] = (trail->views[2] << 16 & kept) ^ step;
}

typedef struct {
    uint32_t index;
    uint8_t tag;
} LagKey;

HOT_INLINE LagKey lag_key(const Trail *trail, int view, uint64_t pc)
{
    uint64_t hash = (trail->views[view] + pc) * UINT64_C(0xbf58476d1ce4e5b9);
    return (LagKey){hash >> (64 - LAG_INDEX_BITS), (uint8_t)(hash >> 36) | 1};
}

/* The lag last seen at this branch on this trail, or LAG_UNKNOWN. */
HOT_INLINE int lag_book_recall(const LagBook *book, const Trail *trail, uint64_t pc)
{
    for (int view = 0; view < LAG_VIEWS; view++) {
        LagKey key = lag_key(trail, view, pc);
        const LagEntry *entry = &book->entries[view][key.index];
        if (entry->tag == key.tag)
            return entry->lag;
    }
    return LAG_UNKNOWN;
}

void lag_book_note(LagBook *book, const Trail *trail, uint64_t pc, uint64_t lag);
void lag_book_clear(LagBook *book);
