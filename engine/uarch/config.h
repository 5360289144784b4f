/* The simulated machine, as the user describes it. Copy a MachineConfig freely: a copy borrows
 * what names a user's module, and options_free releases that.
 * The defaults of its option table are the preset `ev6`. */
#pragma once

#include <stdbool.h>
#include <stdint.h>

#include "uarch/branch/registry.h"
#include "uarch/part.h"
#include "uarch/prefetch/registry.h"
#include "uarch/replacement/registry.h"

enum {
    CONFIG_MAX_WIDTH = 64, /* of any stage, and of any pool of units */
    CONFIG_MAX_PREFETCH_DEGREE = 8,
    CONFIG_MAX_OUTSTANDING_MISSES = 256,
    CONFIG_MAX_CHANNELS = 16,
    CONFIG_MAX_BANKS = 64, /* in a channel */
};

#define PLUS_ONE(name) +1 // NOLINT(bugprone-macro-parentheses)
enum {
    REPLACEMENT_COUNT = EACH_REPLACEMENT(PLUS_ONE),
    PREFETCHER_COUNT = EACH_PREFETCHER(PLUS_ONE),
    DIRECTION_PREDICTOR_COUNT = EACH_DIRECTION_PREDICTOR(PLUS_ONE),
    TARGET_PREDICTOR_COUNT = EACH_TARGET_PREDICTOR(PLUS_ONE),
};
#undef PLUS_ONE

/* Parts are chosen by their index in the registry. A user's module comes after the built-in ones.
 */
enum {
    REPLACE_LRU = 0,
    PREFETCH_NONE = 0,
    REPLACE_BY_MODULE = REPLACEMENT_COUNT,
    PREFETCH_BY_MODULE = PREFETCHER_COUNT,
    PREDICT_BY_MODULE = DIRECTION_PREDICTOR_COUNT,
};

/* A cache, or a TLB, which is a cache of pages. */
typedef struct {
    union {
        uint32_t size; /* 0: a first level always hits, and any other is left out */
        uint32_t entries;
    };
    uint32_t ways;
    union {
        uint32_t line;
        uint32_t page; /* 0 for that of the data TLB */
    };
    uint32_t latency;            /* of the whole access, when this level is the one that hits */
    uint32_t miss_latency;       /* of a TLB; 0 for that of the level above */
    uint32_t outstanding_misses; /* 0 for no limit */
    uint32_t replacement, prefetcher;
    uint32_t prefetch_degree, prefetch_entries;
    PartOptions replacement_options[REPLACEMENT_COUNT + 1],
        prefetcher_options[PREFETCHER_COUNT + 1];
    TextMap parameters; /* of its modules */
} CacheConfig;

/* cache/levels.c says how they are joined. */
typedef enum {
    LEVEL_L1I,
    LEVEL_L1D,
    LEVEL_L2,
    LEVEL_L2I,
    LEVEL_L3,
    LEVEL_ITLB,
    LEVEL_DTLB,
    LEVEL_STLB,
    LEVEL_COUNT,
} LevelId;

/* The first level that instructions and data share. */
typedef enum { UNIFIED_L2, UNIFIED_L1, UNIFIED_NONE } Unified;

typedef enum { MEMORY_FIXED, MEMORY_DRAM } MemoryModel;
typedef enum { PAGES_CONTIGUOUS, PAGES_RANDOM } PagePlacement;

typedef struct {
    uint32_t channels, banks, row_size;
    uint32_t t_rcd, t_rp, t_ras; /* in the core's cycles */
} DramConfig;

typedef struct {
    uint32_t latency, transfer_latency, bus_width;
    bool contention;
    uint32_t queue;
    MemoryModel model;
    DramConfig dram;
    PagePlacement page_placement;
} MainMemoryConfig;

typedef enum { UPDATE_AT_FETCH, UPDATE_AT_DECODE, UPDATE_AT_EXECUTE, UPDATE_AT_COMMIT } UpdateStage;

typedef struct {
    uint32_t predictor, indirect;
    uint32_t bimodal_entries;
    uint32_t history_entries, history_bits, pattern_entries;
    bool history_xor;
    uint32_t chooser_entries;
    uint32_t btb_entries, btb_ways;
    uint32_t return_stack; /* 0 for none */
    uint32_t penalty;
    UpdateStage update;
    PartOptions predictor_options[DIRECTION_PREDICTOR_COUNT + 1];
    PartOptions indirect_options[TARGET_PREDICTOR_COUNT];
    TextMap parameters; /* of its module */
} BranchConfig;

typedef enum { LOADS_CONSERVATIVE, LOADS_ORACLE, LOADS_IN_ORDER } LoadOrdering;

typedef struct {
    uint32_t fetch_width, fetch_branches, decode_width, issue_width, commit_width;
    uint32_t fetch_queue, reorder_buffer, load_store_queue;
    uint32_t integer_queue, float_queue; /* 0: instructions wait in the reorder buffer */
    bool in_order, wrong_path, branches_first, split_address;
    LoadOrdering load_ordering;
    bool forwarding;
    uint32_t forward_latency;
} CoreConfig;

typedef struct {
    uint32_t integer_alus, integer_multipliers, memory_ports, float_adders, float_multipliers;
} UnitsConfig;

typedef struct {
    uint32_t latency, interval;
} OperationConfig;

typedef struct {
    OperationConfig integer, multiply;
    OperationConfig float_add, float_compare, float_convert;
    OperationConfig float_multiply, float_divide, float_root;
} OperationsConfig;

/* Whose departures from real hardware to reproduce; docs/methods/timing-model.md lists them. */
typedef enum { QUIRKS_NONE, QUIRKS_SIMPLESCALAR } Quirks;

typedef struct {
    CoreConfig core;
    UnitsConfig units;
    OperationsConfig operations;
    BranchConfig branch;
    union {
        CacheConfig levels[LEVEL_COUNT];
        struct {
            CacheConfig l1i, l1d, l2, l2i, l3, itlb, dtlb, stlb;
        };
    };
    Unified unified;
    MainMemoryConfig memory;
    Quirks quirks;
    /* FAST_ flags. It is no option, as it changes no number: tests hold each to the general path.
     */
    unsigned disabled_fast_paths;
    /* Where caches and predictors see each address; TLBs see it as linked. Borrowed, or NULL. */
    const struct Layout *layout;
} MachineConfig;

extern const Option machine_options[];

MachineConfig machine_config_default(void);

/* Checks what no single row can, such as a cache's geometry. The error names a field under
 * `prefix`, which is the configuration's own dotted path or "". */
bool machine_config_check(const MachineConfig *config, const char *prefix, Error *error);

/* Appends a sentence for each thing that is allowed, but is probably a mistake. */
void machine_config_warn(const MachineConfig *config, TextList *warnings);
