#include "uarch/warming/reference_caches.h"

#include "base/alloc.h"
#include "base/counts.h"
#include "isa/tracer.h"

enum { WAYS = 4, TAG_BITS = 16, MOST_FILTER_BITS = 8 };

/* A set is one word of four tags, the most recent lowest. Tags are cut short, which confuses only
 * lines that are 65,536 times the size of a way apart. */
typedef struct {
    uint64_t *sets;
    unsigned set_bits;
} ReferenceCache;

struct ReferenceCaches {
    ReferenceCache levels[REFERENCE_CACHES];
    unsigned depth, line_bits;
    uint64_t misses[REFERENCE_CACHES], instructions;
    ReadTally reads;
    uint64_t recent[1 << MOST_FILTER_BITS], filter_mask; /* a hit filter, of lines plus one */
    uint64_t lines[2 * TRACER_BATCH + 1];                /* each with the note of a load above it */
};

/* A machine with one level gets a reference for that. */
ReferenceCaches *reference_caches_create(const MachineConfig *config)
{
    ReferenceCaches *caches = alloc_zeroed(1, sizeof *caches);
    LevelPath path = cache_path(config, SIDE_DATA);
    unsigned first = path.depth > 1;
    uint64_t line = level_line(config, path.levels[first]);
    caches->line_bits = bits_to_number(line);
    caches->reads.window = config->core.reorder_buffer;
    for (unsigned i = first; i < path.depth; i++) {
        ReferenceCache *cache = &caches->levels[caches->depth++];
        cache->set_bits = bits_to_number(config->levels[path.levels[i]].size / line / WAYS);
        cache->sets = alloc_zeroed((size_t)1 << cache->set_bits, sizeof *cache->sets);
    }
    caches->filter_mask = (1U << smaller(caches->levels[0].set_bits, MOST_FILTER_BITS)) - 1;
    return caches;
}

void reference_caches_destroy(ReferenceCaches *caches)
{
    for (unsigned i = 0; caches && i < caches->depth; i++)
        free(caches->levels[i].sets);
    free(caches);
}

/* Keeps the lines that miss, and returns their number. It has no branch for the host to mispredict:
 * `found` marks the first way that holds the tag, and the ways up to that one move back. */
static size_t serve(const ReferenceCache *cache, uint64_t *lines, size_t count)
{
    const uint64_t ones = UINT64_C(0x0001000100010001), tops = ones << (TAG_BITS - 1);
    const unsigned set_bits = cache->set_bits;
    const uint64_t set_mask = (UINT64_C(1) << set_bits) - 1,
                   line_mask = (UINT64_C(1) << SITE_NOTE_SHIFT) - 1;
    uint64_t *restrict sets = cache->sets;
    size_t missed = 0;
    for (size_t i = 0; i < count; i++) {
        uint64_t line = lines[i], *set = &sets[line & set_mask];
        uint64_t tag = (uint16_t) ~((line & line_mask) >> set_bits),
                 differences = *set ^ tag * ones;
        uint64_t found = (differences - ones) & ~differences & tops;
        uint64_t moved = found ^ (found - 1);
        *set = (*set & ~moved) | (*set << TAG_BITS & moved) | tag;
        lines[missed] = line;
        missed += !found;
    }
    return missed;
}

/* Lists a line at `end`, unless it repeats its set's latest. Returns the new end. */
static inline uint64_t *list_line(uint64_t *end, uint64_t *recent, uint64_t line, uint64_t note)
{
    bool is_new = *recent != line + 1;
    *recent = line + 1;
    *end = line | note << SITE_NOTE_SHIFT;
    return end + is_new;
}

static size_t list_data_lines(ReferenceCaches *caches, const Trace *batch)
{
    uint64_t *end = caches->lines, *recent = caches->recent;
    const uint64_t line_bits = caches->line_bits, mask = caches->filter_mask;
    const EventList events = batch->lines;
    const AddressBuffer buffer = batch->addresses;
    for (const Event *event = events.start; event < events.end; event++) {
        uint64_t line = event->address >> line_bits;
        if (event_kind(event) != ACCESS_FETCH)
            end = list_line(end, &recent[line & mask], line, event_note_of_load(event));
    }
    for (const uint64_t *word = buffer.start; word < buffer.end; word++) {
        uint64_t line = *word >> BUFFERED_ADDRESS_SHIFT >> line_bits;
        if (!(*word & BUFFERED_FETCH))
            end = list_line(end, &recent[line & mask], line, buffered_note_of_load(*word));
    }
    return (size_t)(end - caches->lines);
}

void reference_caches_run(ReferenceCaches *caches, const Trace *batch)
{
    size_t count = list_data_lines(caches, batch);
    for (unsigned i = 0; i < caches->depth; i++)
        caches->misses[i] += count = serve(&caches->levels[i], caches->lines, count);
    ReadTally reads = caches->reads;
    reads.batch_end = caches->instructions + batch->limit;
    for (size_t i = 0; i < count; i++)
        read_tally_add(&reads, false, caches->lines[i] >> SITE_NOTE_SHIFT);
    caches->reads = reads;
    caches->instructions += batch->instructions;
}

ReferenceCacheCounts reference_caches_counts(const ReferenceCaches *caches)
{
    ReferenceCacheCounts counts = {.reads = caches->reads.counts};
    for (unsigned i = 0; i < REFERENCE_CACHES; i++)
        counts.misses[i] = caches->misses[i];
    return counts;
}
