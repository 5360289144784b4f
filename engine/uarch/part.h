/* What the four kinds of part have in common: replacement policies, prefetchers, direction
 * predictors and target predictors. docs/guides/adding-a-part.md walks through writing one.
 *
 * A part's `self` holds constants and pointers. All that changes is in tables that it takes from
 * the machine, which clears and copies them as bytes. So zeroed tables must be the cold state, and
 * tables hold no pointers. */
#pragma once

#include "base/options/option.h"

/* The shortcuts that the simulator may take round a part's interface. A part lists those that give
 * exactly its own results; one that lists none is told of every event. */
enum {
    /* Some hits go untold: for a replacement policy, those on the line that its set saw last; for
     * a prefetcher, all but the first on a prefetched line. The policy must never bypass. */
    FAST_HIT_FILTER = 1 << 0,
    /* Warming serves many events at a time. A replacement policy is told no PC and no type of
     * access. A direction predictor has its `warm` called. */
    FAST_BATCH = 1 << 1,
    /* For LRU: the order of the tags stands for the policy. */
    FAST_RECENCY_ORDER = 1 << 2,
    /* For LRU: warming gives each line a time stamp, straight from a buffer of addresses. */
    FAST_ADDRESS_BUFFER = 1 << 3,
    /* Translated code updates a direction predictor's `counter_tables` itself. */
    FAST_IN_PLACE = 1 << 4,
    FAST_ALL = (1 << 5) - 1,
};

typedef struct {
    const char *name;
    const char *help;            /* one sentence, which follows the name */
    const Option *options;       /* NULL, or of a struct that fits in PartOptions */
    const char *const *counters; /* NULL, or their names and then NULL */
    unsigned fast_paths;
    size_t size; /* of `self` */
} PartInfo;

/* Room for one part's options in a configuration. They are flags, numbers and choices. */
typedef union {
    uint64_t words[4];
    /* In their place, for a user's module. A run sets the last two in its copy of the
     * configuration. */
    struct ModuleChoice {
        char *binary; /* "sha256:HEX" */
        struct ModuleImage *image;
        const char *const *counters; /* as in a PartInfo */
    } module;
} PartOptions;

/* A table of a cache that has the same number of bytes for each set, set after set. */
typedef struct {
    size_t offset, sets, set_size;
} SetTable;

/* State that a part cannot keep in tables, such as the guest of a user's module. */
typedef struct {
    void (*flush)(void *self);              /* finishes any calls that it has put off */
    void (*copy)(void *self, void *source); /* from NULL, the cold state */
    size_t (*size)(const void *self);       /* the bytes that a copy takes */
    void (*release)(void *self);
} ExternalStateKind;

typedef struct {
    const ExternalStateKind *kind;
    void *self;
} ExternalState;

enum { MOST_SET_TABLES = 16, MOST_EXTERNAL_STATES = 16 };

/* Hands out tables from one block. Every `init` runs twice: without a block, to measure, and then
 * with it. So `init` writes to no table. */
typedef struct {
    uint8_t *block;
    size_t size;
    SetTable set_tables[MOST_SET_TABLES];
    unsigned set_table_count;
    ExternalState externals[MOST_EXTERNAL_STATES];
    unsigned external_count;
} Tables;

/* For the `init` that has a block. The tables then own it. */
void tables_add_external(Tables *tables, ExternalState state);

/* Of the block and the external states. A source has the same layout. */
void tables_copy(const Tables *tables, const Tables *source);
void tables_clear(const Tables *tables);
void tables_free(Tables *tables);

/* Of the external states alone. */
void tables_flush(const Tables *tables);
void tables_copy_externals(const Tables *tables, const Tables *source);
size_t tables_external_size(const Tables *tables);

static inline void *tables_take(Tables *tables, size_t count, size_t item_size)
{
    void *table = tables->block ? tables->block + tables->size : NULL;
    tables->size += (count * item_size + 7) & ~(size_t)7;
    return table;
}

/* For a table that is used only for the set of the current access. A sample then copies just the
 * sets that it uses. */
static inline void *tables_take_by_set(Tables *tables, size_t sets, size_t set_size)
{
    if (tables->set_table_count < MOST_SET_TABLES)
        tables->set_tables[tables->set_table_count++] = (SetTable){tables->size, sets, set_size};
    return tables_take(tables, sets, set_size);
}

/* What a part's `init` is given. */
typedef struct {
    const void *options; /* valid during the call */
    uint64_t *counters;  /* one for each name, to add to */
    Tables *tables;
} PartSetup;

/* The bits that it takes to number `count` things. */
static inline unsigned bits_to_number(uint64_t count)
{
    return count > 1 ? 64 - __builtin_clzll(count - 1) : 0;
}

static inline size_t part_counter_count(const char *const *names)
{
    size_t count = 0;
    while (names && names[count])
        count++;
    return count;
}
