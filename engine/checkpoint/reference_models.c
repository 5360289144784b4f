#include "checkpoint/reference_models.h"

#include <string.h>

#include "base/alloc.h"
#include "uarch/branch/bimodal.h"
#include "uarch/cache/levels.h"
#include "uarch/registry.h"
#include "uarch/warming/branch_batch.h"

enum { KB = 1 << 10, MB = 1 << 20, COUNT_FIELDS = sizeof(ReferenceCounts) / sizeof(uint64_t) };

/* The caches, and then the TLBs, by size. Each level is given the misses of its parent. */
enum { FIRST_CACHE = 0, FIRST_SHARED = 2, FIRST_TLB = 9, NO_PARENT = -1 };
static const struct {
    uint32_t size, ways, line;
    int parent;
} levels[REFERENCE_LEVELS] = {
    {16 * KB, 2, 1 << REFERENCE_LINE_BITS, NO_PARENT},
    {64 * KB, 2, 64, FIRST_CACHE},
    {256 * KB, 4, 64, FIRST_CACHE + 1},
    {512 * KB, 4, 64, FIRST_SHARED},
    {1 * MB, 4, 64, FIRST_SHARED},
    {2 * MB, 4, 64, FIRST_SHARED + 1},
    {4 * MB, 4, 64, FIRST_SHARED + 2},
    {8 * MB, 4, 64, FIRST_SHARED + 3},
    {32 * MB, 4, 64, FIRST_SHARED + 5},
    {512 * KB, 4, 1 << REFERENCE_PAGE_BITS, NO_PARENT},
    {1 * MB, 4, 8 * KB, FIRST_TLB},
    {8 * MB, 4, 1 << REFERENCE_PAGE_BITS, FIRST_TLB},
};

enum { BIMODAL_ENTRIES = 2048, REORDER_BUFFER = 96 };

enum { MOST_EVENTS_EACH = 8 }; /* of one kind, for an instruction */

/* Two threads may update it, so the fields that each writes often lie far apart. */
struct ReferenceModels {
    ReferenceMisses misses[REFERENCE_LEVELS];
    Cache data[REFERENCE_LEVELS], fetches[REFERENCE_LEVELS];
    ReadTally tallies[REFERENCE_LEVELS];
    Requests missed[REFERENCE_LEVELS];

    Counter bimodal[BIMODAL_ENTRIES];
    BranchUnit branches;    /* the default machine's */
    ReferenceCounts totals; /* except for `levels`, which are in `misses` */
};

/* Under LRU the tags are the only table. */
static void init_level(Cache *cache, int level)
{
    CacheSpec spec = {levels[level].size / levels[level].line, levels[level].ways,
                      levels[level].line, .policy = replacement_policies[REPLACE_LRU]};
    Tables tables = {.block = alloc_zeroed(spec.lines, sizeof *cache->entries)};
    cache_init(cache, &spec, &(PartSetup){.tables = &tables});
}

static bool is_shared(int level)
{
    return FIRST_SHARED <= level && level < FIRST_TLB;
}

ReferenceModels *reference_models_create(void)
{
    ReferenceModels *models = alloc_zeroed(1, sizeof *models);
    for (int level = 0; level < REFERENCE_LEVELS; level++) {
        init_level(&models->data[level], level);
        models->tallies[level].window = REORDER_BUFFER;
        if (!is_shared(level))
            init_level(&models->fetches[level], level);
    }
    MachineConfig usual = machine_config_default();
    branch_unit_init(&models->branches, &usual, &(Counters){0});
    return models;
}

void reference_models_destroy(ReferenceModels *models)
{
    for (int level = 0; level < REFERENCE_LEVELS; level++) {
        free(models->data[level].entries);
        free(models->fetches[level].entries);
    }
    branch_unit_free(&models->branches);
    free(models);
}

static FilterShape filter_for(int level)
{
    uint32_t sets = levels[level].size / levels[level].line / levels[level].ways;
    return (FilterShape){FILTER_REPEATS, __builtin_ctz(levels[level].line), __builtin_ctz(sets)};
}

TraceShape reference_models_trace_shape(void)
{
    FilterShape lines = filter_for(FIRST_CACHE), pages = filter_for(FIRST_TLB);
    return (TraceShape){lines, lines, pages, pages, .buffered = false};
}

static void serve(ReferenceModels *models, int level, const Requests *requests)
{
    Cache *data = &models->data[level];
    BatchCounts counts[2];
    cache_serve((Cache *[]){data, is_shared(level) ? data : &models->fetches[level]}, requests,
                true, &models->missed[level], counts);
    ReadTally *tally = &models->tallies[level];
    tally->counts = (MemoryReads){0};
    read_tally_requests(tally, &models->missed[level]);
    ReferenceMisses *misses = &models->misses[level];
    misses->data += counts[0].misses + counts[1].misses - tally->counts.fetches;
    misses->fetches += tally->counts.fetches;
    misses->loads += tally->counts.loads;
    misses->leading_loads += tally->counts.leading_loads;
    misses->writebacks += counts[0].writebacks + counts[1].writebacks;
}

/* `kept` are the bits of an access's kind that its request carries. */
static void serve_levels(ReferenceModels *models, int first, int end, const Trace *trace,
                         EventList events, unsigned kept)
{
    for (int level = first; level < end; level++)
        models->tallies[level].batch_end = trace->position + trace->limit;
    Requests requests;
    while (events.start < events.end) {
        requests_take(&events, kept, &requests);
        serve(models, first, &requests);
        for (int level = first + 1; level < end; level++)
            serve(models, level, &models->missed[levels[level].parent]);
    }
}

/* Unconditional branches update a dummy counter, so that the loop has no host branch to
 * mispredict. */
static uint64_t bimodal_misses(Bimodal bimodal, EventList branches)
{
    uint64_t misses = 0;
    Counter dummy = 0;
    for (const Event *branch = branches.start; branch < branches.end; branch++) {
        bool conditional = event_kind(branch) == BRANCH_CONDITIONAL, taken = event_taken(branch);
        Counter *choices[] = {&dummy, bimodal_counter(&bimodal, event_pc(branch))};
        Counter *counter = choices[conditional];
        misses += (counter_says_yes(*counter) ^ taken) & conditional;
        *counter = counter_after(*counter, taken);
    }
    return misses;
}

void reference_models_feed_caches(ReferenceModels *models, const Trace *trace)
{
    serve_levels(models, FIRST_CACHE, FIRST_TLB, trace, trace->lines, ACCESS_STORE | ACCESS_FETCH);
}

void reference_models_feed_rest(ReferenceModels *models, const Trace *trace)
{
    serve_levels(models, FIRST_TLB, REFERENCE_LEVELS, trace, trace->pages, ACCESS_FETCH);
    ReferenceCounts *totals = &models->totals;
    for (int i = 0; i < CLASS_COUNT; i++)
        totals->classes[i] += trace->classes[i];
    branch_batch_warm(&models->branches, trace->branches, &totals->branch);
    totals->bimodal_misses +=
        bimodal_misses((Bimodal){models->bimodal, BIMODAL_ENTRIES - 1}, trace->branches);
}

ReferenceCounts reference_models_read(const ReferenceModels *models)
{
    ReferenceCounts totals = models->totals;
    memcpy(totals.levels, models->misses, sizeof totals.levels);
    return totals;
}

void reference_counts_put(Buffer *record, const ReferenceCounts *before,
                          const ReferenceCounts *after)
{
    uint64_t from[COUNT_FIELDS], to[COUNT_FIELDS];
    memcpy(from, before, sizeof from);
    memcpy(to, after, sizeof to);
    for (size_t i = 0; i < COUNT_FIELDS; i++)
        record_put_count(record, to[i] - from[i]);
}

ReferenceCounts reference_counts_get(RecordReader *reader, uint64_t instructions)
{
    uint64_t counts[COUNT_FIELDS];
    for (size_t i = 0; i < COUNT_FIELDS; i++)
        counts[i] = record_count_to(reader, MOST_EVENTS_EACH * instructions);
    ReferenceCounts totals;
    memcpy(&totals, counts, sizeof totals);
    for (int i = 0; i < CLASS_COUNT; i++)
        instructions -= totals.classes[i];
    if (instructions)
        record_give_up(reader);
    return totals;
}

/* The misses of the level whose size is nearest in ratio; none for a size of 0. */
static ReferenceMisses nearest(const ReferenceCounts *totals, int level, int end, uint64_t size)
{
    while (level + 1 < end &&
           (double)size * (double)size > (double)levels[level].size * levels[level + 1].size)
        level++;
    return size ? totals->levels[level] : (ReferenceMisses){0};
}

static ReferenceMisses like_cache(const ReferenceCounts *totals, uint64_t size)
{
    return nearest(totals, FIRST_CACHE, FIRST_TLB, size);
}

static ReferenceMisses like_tlb(const ReferenceCounts *totals, const MachineConfig *config,
                                LevelId id)
{
    uint64_t reach = (uint64_t)level_capacity(config, id) * level_line(config, id);
    return nearest(totals, FIRST_TLB, REFERENCE_LEVELS, reach);
}

static BranchCounters like_predictor(const ReferenceCounts *totals, const BranchConfig *config)
{
    const DirectionPredictor *predictor = direction_predictors[config->predictor];
    BranchCounters counts = totals->branch;
    if (predictor->targets != TARGETS_PREDICTED)
        return (BranchCounters){.conditional = counts.conditional,
                                .taken = counts.taken,
                                .misses = predictor->targets == TARGETS_IGNORED ? counts.taken : 0};
    if (!predictor->trains_history)
        counts.misses = totals->bimodal_misses;
    return counts;
}

static CacheCounters counters_of(ReferenceMisses misses)
{
    return (CacheCounters){.misses = misses.data + misses.fetches, .writebacks = misses.writebacks};
}

Counters reference_counts_for(const ReferenceCounts *totals, const MachineConfig *config)
{
    ReferenceMisses l1d = like_cache(totals, config->l1d.size);
    ReferenceMisses l1i =
        config->unified == UNIFIED_L1 ? l1d : like_cache(totals, config->l1i.size);
    Counters counters = {
        .l1i.misses = l1i.fetches,
        .l1d = {.misses = l1d.data, .writebacks = l1d.writebacks},
        .l2 = counters_of(like_cache(totals, config->l2.size)),
        .l3 = counters_of(like_cache(totals, config->l3.size)),
        .itlb.misses = like_tlb(totals, config, LEVEL_ITLB).fetches,
        .dtlb.misses = like_tlb(totals, config, LEVEL_DTLB).data,
        .stlb.misses = like_tlb(totals, config, LEVEL_STLB).data,
        .branch = like_predictor(totals, &config->branch),
    };
    counters_retire(&counters, totals->classes);
    return counters;
}

MemoryReads reference_reads_for(const ReferenceCounts *totals, const MachineConfig *config)
{
    ReferenceMisses last =
        like_cache(totals, config->levels[path_last(cache_path(config, SIDE_DATA))].size);
    return (MemoryReads){last.fetches, last.loads, .leading_loads = last.leading_loads};
}
