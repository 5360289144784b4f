#include "uarch/config.h"

#include "uarch/registry.h"

enum { MAX_LATENCY = 10000, MAX_OPERATION_LATENCY = 256, MAX_WINDOW = 4096, MAX_TABLE = 1 << 22 };

#define COUNT(Struct, field, default_value, least, most)                                  \
    OPTION_FIELD(Struct, field), OPTION_COUNT, .initial = #default_value, .min = (least), \
                                               .max = (most)
#define TABLE(Struct, field, default_value) \
    COUNT(Struct, field, default_value, 1, MAX_TABLE), .power_of_two = true
#define WIDTH(Struct, field, default_value) COUNT(Struct, field, default_value, 1, CONFIG_MAX_WIDTH)
#define FLAG(Struct, field, default_value) \
    OPTION_FIELD(Struct, field), OPTION_FLAG, .initial = #default_value
#define CHOICE(Struct, field, default_value, names) \
    OPTION_FIELD(Struct, field), OPTION_CHOICE, .initial = #default_value, .choices = (names)
#define GROUP(Struct, field, table) OPTION_FIELD(Struct, field), OPTION_GROUP, .members = (table)

#define PART(Struct, field, default_value, kind) \
    CHOICE(Struct, field, default_value, (kind).names), .help = (kind).help

#define PART_OR_MODULE(Struct, field, default_value, kind, index) \
    PART(Struct, field, default_value, kind),                     \
        .artifact_distance =                                      \
            offsetof(Struct, field##_options[index].module.binary) - offsetof(Struct, field)
#define REPLACEMENT \
    PART_OR_MODULE(CacheConfig, replacement, lru, replacement_choices, REPLACE_BY_MODULE)
#define PARAMETERS(Struct)                        \
    OPTION_FIELD(Struct, parameters), OPTION_MAP, \
        .omitted_if_empty = true, .help = "Named numbers for a module of your own."

static const char *const unified_levels[] = {"l2", "l1", "none", NULL};
static const char *const update_stages[] = {"fetch", "decode", "execute", "commit", NULL};
static const char *const load_orderings[] = {"conservative", "oracle", "in_order", NULL};
static const char *const memory_models[] = {"fixed", "dram", NULL};
static const char *const page_placements[] = {"contiguous", "random", NULL};
static const char *const quirk_sets[] = {"none", "simplescalar", NULL};

static const Option core_options[] = {
    {WIDTH(CoreConfig, fetch_width, 4), .unit = "instructions", .help = "Fetched in a cycle."},
    {WIDTH(CoreConfig, fetch_branches, 1), .unit = "branches",
     .help = "Taken branches that end a cycle's fetch."},
    {WIDTH(CoreConfig, decode_width, 4), .unit = "instructions",
     .help = "Decoded and dispatched in a cycle."},
    {WIDTH(CoreConfig, issue_width, 6), .unit = "operations", .help = "Issued in a cycle."},
    {WIDTH(CoreConfig, commit_width, 11), .unit = "instructions", .help = "Committed in a cycle."},
    {COUNT(CoreConfig, fetch_queue, 16, 1, MAX_WINDOW), .unit = "entries",
     .help = "Instructions between fetch and dispatch."},
    {COUNT(CoreConfig, reorder_buffer, 128, 1, MAX_WINDOW), .unit = "entries",
     .help = "Instructions between dispatch and commit."},
    {COUNT(CoreConfig, load_store_queue, 64, 1, MAX_WINDOW), .unit = "entries",
     .help = "Loads and stores between dispatch and commit."},
    {COUNT(CoreConfig, integer_queue, 20, 1, 255), .optional = true, .unit = "entries",
     .help = "Integer and memory instructions waiting to issue. With none, only the reorder "
             "buffer limits them."},
    {COUNT(CoreConfig, float_queue, 20, 1, 255), .optional = true, .unit = "entries",
     .help = "Floating-point instructions waiting to issue. With none, they share the integer "
             "queue."},
    {FLAG(CoreConfig, in_order, false), .help = "Issue in program order."},
    {FLAG(CoreConfig, wrong_path, true),
     .help = "Execute past a mispredicted branch, with the effect of that on caches and TLBs."},
    {FLAG(CoreConfig, branches_first, false),
     .help = "A ready branch issues ahead of older instructions."},
    {FLAG(CoreConfig, split_address, false),
     .help = "A load's or store's address is an operation of its own, on an integer ALU."},
    {CHOICE(CoreConfig, load_ordering, conservative, load_orderings),
     .help = "A load waits for the address of every older store (conservative), only for a store "
             "that it reads from (oracle), or for every older load and store (in_order)."},
    {FLAG(CoreConfig, forwarding, true),
     .help = "A load takes its value from a store in flight, and need not wait for its commit."},
    {COUNT(CoreConfig, forward_latency, 2, 1, MAX_OPERATION_LATENCY), .unit = "cycles",
     .help = "Time of a forwarded load, in place of the cache's."},
    {0},
};

static const Option units_options[] = {
    {WIDTH(UnitsConfig, integer_alus, 4), .help = "Units for integer operations and branches."},
    {WIDTH(UnitsConfig, integer_multipliers, 1), .help = "Units for integer multiplication."},
    {WIDTH(UnitsConfig, memory_ports, 2), .help = "Loads and stores that reach L1D in a cycle."},
    {WIDTH(UnitsConfig, float_adders, 2),
     .help = "Units for floating-point addition, comparison, conversion and branches."},
    {WIDTH(UnitsConfig, float_multipliers, 1),
     .help = "Units for floating-point multiplication, division and square root."},
    {0},
};

static const Option operation_options[] = {
    {COUNT(OperationConfig, latency, 4, 1, MAX_OPERATION_LATENCY), .unit = "cycles",
     .help = "From issue until a dependent operation can issue."},
    {COUNT(OperationConfig, interval, 1, 1, MAX_OPERATION_LATENCY), .unit = "cycles",
     .help = "From issue until the unit takes another operation."},
    {0},
};

#define OPERATION(field) GROUP(OperationsConfig, field, operation_options)
static const Option operations_options[] = {
    {OPERATION(integer), .initial = "latency=1", .help = "Integer arithmetic, logic and branches."},
    {OPERATION(multiply), .initial = "latency=7", .help = "Integer multiplication."},
    {OPERATION(float_add), .help = "Floating-point addition, subtraction and branches."},
    {OPERATION(float_compare), .help = "Floating-point comparison."},
    {OPERATION(float_convert), .help = "Floating-point conversions and moves."},
    {OPERATION(float_multiply), .help = "Floating-point multiplication."},
    {OPERATION(float_divide), .initial = "latency=15 interval=12",
     .help = "Floating-point division."},
    {OPERATION(float_root), .initial = "latency=33 interval=30",
     .help = "Floating-point square root."},
    {0},
};

static const Option branch_options[] = {
    {PART_OR_MODULE(BranchConfig, predictor, combined, direction_choices, PREDICT_BY_MODULE)},
    {TABLE(BranchConfig, bimodal_entries, 1024), .help = "Two-bit counters of `bimodal`."},
    {TABLE(BranchConfig, history_entries, 1024),
     .help = "History registers of `two_level`; 1 is a global history."},
    {COUNT(BranchConfig, history_bits, 10, 1, 30), .unit = "bits",
     .help = "Length of a history, in `two_level` and `gshare`."},
    {TABLE(BranchConfig, pattern_entries, 1024),
     .help = "Two-bit counters of `two_level` and `gshare`."},
    {FLAG(BranchConfig, history_xor, false),
     .help = "`two_level` folds the branch's address into the history."},
    {TABLE(BranchConfig, chooser_entries, 4096), .help = "Two-bit choosers of `combined`."},
    {COUNT(BranchConfig, btb_entries, 8192, 1, 1 << 20),
     .help = "Targets in the branch target buffer."},
    {COUNT(BranchConfig, btb_ways, 2, 1, 1024), .help = "Its associativity."},
    {COUNT(BranchConfig, return_stack, 32, 1, 1024), .optional = true, .unit = "entries",
     .help = "Depth of the return address stack."},
    {COUNT(BranchConfig, penalty, 3, 0, 1000), .unit = "cycles",
     .help = "From finding a misprediction until fetch starts again."},
    {CHOICE(BranchConfig, update, fetch, update_stages),
     .help =
         "The stage at which predictors are trained with a branch's outcome. `fetch` stands for "
         "speculative update with repair."},
    {PART(BranchConfig, indirect, btb, target_choices), .released = "btb"},
    {PARAMETERS(BranchConfig)},
    {.members = branch_part_groups},
};

static const Option cache_options[] = {
    {OPTION_FIELD(CacheConfig, size), OPTION_SIZE, .initial = "64KB", .min = 8, .max = 1 << 28,
     .optional = true,
     .help = "Capacity. With none, a first level always hits and any other is left out."},
    {COUNT(CacheConfig, ways, 2, 1, 1024), .help = "Associativity."},
    {OPTION_FIELD(CacheConfig, line), OPTION_SIZE, .initial = "64", .min = 8, .max = 4096,
     .power_of_two = true, .help = "Size of a line."},
    {COUNT(CacheConfig, latency, 2, 1, 1000), .unit = "cycles",
     .help = "Time of an access that hits here, the levels above included."},
    {REPLACEMENT},
    {COUNT(CacheConfig, outstanding_misses, 8, 1, CONFIG_MAX_OUTSTANDING_MISSES), .optional = true,
     .help = "MSHRs: the misses that can be in flight at once. With none, there is no limit."},
    {PART_OR_MODULE(CacheConfig, prefetcher, none, prefetcher_choices, PREFETCH_BY_MODULE)},
    {COUNT(CacheConfig, prefetch_degree, 2, 1, CONFIG_MAX_PREFETCH_DEGREE), .unit = "lines",
     .help = "How far `next_line` and `stride` run ahead."},
    {COUNT(CacheConfig, prefetch_entries, 256, 1, 65536), .power_of_two = true,
     .help = "Instructions that `stride` tracks."},
    {PARAMETERS(CacheConfig)},
    {.members = cache_part_groups},
};

static const Option tlb_options[] = {
    {COUNT(CacheConfig, entries, 128, 1, 1 << 20), .optional = true,
     .help = "Pages held. With none, it always hits."},
    {COUNT(CacheConfig, ways, 4, 1, 1024), .help = "Associativity."},
    {OPTION_FIELD(CacheConfig, page), OPTION_SIZE, .initial = "8KB", .min = 8, .max = 1 << 30,
     .power_of_two = true, .help = "Size of a page."},
    {COUNT(CacheConfig, miss_latency, 30, 1, MAX_LATENCY), .unit = "cycles",
     .help = "Time of a page walk, which overlaps the cache access."},
    {REPLACEMENT},
    {PARAMETERS(CacheConfig)},
    {.members = tlb_part_groups},
};

static const Option shared_tlb_options[] = {
    {COUNT(CacheConfig, entries, none, 1, 1 << 20), .optional = true,
     .help = "Pages held. With none, it is left out."},
    {COUNT(CacheConfig, ways, 4, 1, 1024), .help = "Associativity."},
    {OPTION_FIELD(CacheConfig, page), OPTION_SIZE, .min = 8, .max = 1 << 30, .power_of_two = true,
     .optional = true, .help = "Size of a page. With none, that of `dtlb`."},
    {COUNT(CacheConfig, latency, 8, 1, MAX_LATENCY), .unit = "cycles",
     .help = "Time of a translation that misses the first level and hits here."},
    {COUNT(CacheConfig, miss_latency, none, 1, MAX_LATENCY), .optional = true, .unit = "cycles",
     .help = "Time of one that misses here too. With none, the first level's `miss_latency`."},
    {REPLACEMENT},
    {PARAMETERS(CacheConfig)},
    {.members = tlb_part_groups},
};

static const Option dram_options[] = {
    {COUNT(DramConfig, channels, 2, 1, CONFIG_MAX_CHANNELS),
     .help = "Channels, each with its own bus and banks. Consecutive lines alternate among them."},
    {COUNT(DramConfig, banks, 16, 1, CONFIG_MAX_BANKS), .power_of_two = true,
     .help = "Banks in a channel, over all its ranks and bank groups."},
    {OPTION_FIELD(DramConfig, row_size), OPTION_SIZE, .initial = "8KB", .min = 8, .max = 1 << 20,
     .power_of_two = true, .help = "Size of a row, which stays open until its bank needs another."},
    {COUNT(DramConfig, t_rcd, 40, 1, MAX_LATENCY), .unit = "cycles",
     .help = "tRCD: from activating a row until it can be read or written."},
    {COUNT(DramConfig, t_rp, 40, 1, MAX_LATENCY), .unit = "cycles",
     .help = "tRP: time to precharge a bank, which closes its row."},
    {COUNT(DramConfig, t_ras, 100, 1, MAX_LATENCY), .unit = "cycles",
     .help = "tRAS: the least time for which a row stays open."},
    {0},
};

static const Option memory_options[] = {
    {COUNT(MainMemoryConfig, latency, 100, 1, MAX_LATENCY), .unit = "cycles",
     .help = "Time of an access that misses every cache, up to its first transfer. Under "
             "`dram`, that of a row hit."},
    {COUNT(MainMemoryConfig, transfer_latency, 2, 0, 1000), .unit = "cycles",
     .help = "Time of each further transfer of the line."},
    {OPTION_FIELD(MainMemoryConfig, bus_width), OPTION_SIZE, .initial = "64", .min = 1, .max = 4096,
     .help = "Bytes in one transfer."},
    {FLAG(MainMemoryConfig, contention, true),
     .help = "The bus carries one line at a time, write-backs and prefetches included."},
    {COUNT(MainMemoryConfig, queue, 64, 1, MAX_WINDOW), .released = "64", .unit = "lines",
     .help = "Reads and writes that can wait for a bus or a bank. More hold back their cause."},
    {CHOICE(MainMemoryConfig, model, fixed, memory_models), .released = "fixed",
     .help = "One latency and one bus (fixed), or channels, banks and open rows (dram)."},
    {GROUP(MainMemoryConfig, dram, dram_options), .chosen_by = "model",
     .help = "The organisation and timings of DRAM, in the core's cycles."},
    {CHOICE(MainMemoryConfig, page_placement, contiguous, page_placements),
     .released = "contiguous",
     .help = "The caches below the first level find a page's sets by its virtual address "
             "(contiguous), or as if it had a random physical frame (random)."},
    {0},
};

const Option machine_options[] = {
    {GROUP(MachineConfig, core, core_options), .help = "The pipeline."},
    {GROUP(MachineConfig, units, units_options), .help = "Functional units."},
    {GROUP(MachineConfig, operations, operations_options), .help = "Latencies of operations."},
    {GROUP(MachineConfig, branch, branch_options), .help = "Branch prediction."},
    {GROUP(MachineConfig, l1i, cache_options), .help = "First-level instruction cache."},
    {GROUP(MachineConfig, l1d, cache_options), .help = "First-level data cache."},
    {GROUP(MachineConfig, l2, cache_options),
     .initial = "size=1MB ways=4 latency=12 outstanding_misses=none",
     .help = "Second-level cache."},
    {GROUP(MachineConfig, l2i, cache_options),
     .initial = "size=none ways=4 latency=12 outstanding_misses=none",
     .help = "Second-level instruction cache, for when `unified` is `none`."},
    {GROUP(MachineConfig, l3, cache_options),
     .initial = "size=none ways=16 latency=36 outstanding_misses=none", .released = "none",
     .help = "Third-level cache, which instructions and data always share."},
    {CHOICE(MachineConfig, unified, l2, unified_levels),
     .help = "The first level that instructions share with data. With `l1`, they come from `l1d`; "
             "with `none`, through `l2i`."},
    {GROUP(MachineConfig, itlb, tlb_options), .help = "Instruction TLB."},
    {GROUP(MachineConfig, dtlb, tlb_options), .help = "Data TLB."},
    {GROUP(MachineConfig, stlb, shared_tlb_options), .released = "none",
     .help = "Second-level TLB, which instructions and data share."},
    {GROUP(MachineConfig, memory, memory_options), .help = "Main memory."},
    {CHOICE(MachineConfig, quirks, none, quirk_sets),
     .help = "Reproduce sim-outorder's departures from real hardware, to agree with its numbers."},
    {0},
};

MachineConfig machine_config_default(void)
{
    MachineConfig config = {0};
    options_init(machine_options, &config);
    return config;
}
