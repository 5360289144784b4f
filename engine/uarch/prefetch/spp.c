/* The signature path prefetcher (Kim et al., MICRO 2016). The signature table compresses each
 * page's last deltas into a signature. The pattern table counts the deltas that followed each
 * signature. Lookahead follows the likeliest delta from signature to signature, and prefetches
 * every delta on the way whose path confidence reaches the threshold:
 *
 *     P(0) = C(0),  P(d) = accuracy * C(d) * P(d - 1),  C = delta's count / signature's count
 *
 * A path that leaves its page is kept in the global history register (GHR), and gives its signature
 * to a new page that is first touched where the path would have gone on. The prefetch filter drops
 * repeated prefetches, and measures the accuracy. */
#include <stdlib.h>
#include <string.h>

#include "uarch/prefetch/prefetcher.h"

enum {
    SIGNATURE_BITS = 12,
    SIGNATURE_SHIFT = 3,
    PAGE_TAG_BITS = 16,
    DELTAS = 4,
    COUNT_BITS = 4,
    FILTER_TAG_BITS = 6,
    FILTER_VALID = 1 << FILTER_TAG_BITS,
    FILTER_USEFUL = 2 << FILTER_TAG_BITS,
    ACCURACY_BITS = 10,
    GHR_ENTRIES = 8,
    CERTAIN = 100 << 8, /* confidence is in 256ths of a per cent */
};

typedef struct {
    uint32_t signature_entries, signature_ways, pattern_entries, filter_entries;
    uint32_t threshold, depth, page;
} Options;

static const Option options[] = {
    {OPTION_FIELD(Options, signature_entries), OPTION_COUNT, .initial = "256", .min = 1,
     .max = 65536, .power_of_two = true, .help = "The pages that the signature table follows."},
    {OPTION_FIELD(Options, signature_ways), OPTION_COUNT, .initial = "16", .min = 1, .max = 1024,
     .power_of_two = true, .help = "Its associativity, up to its size."},
    {OPTION_FIELD(Options, pattern_entries), OPTION_COUNT, .initial = "512", .min = 2,
     .max = 1 << SIGNATURE_BITS, .power_of_two = true,
     .help = "Size of the pattern table. An entry counts four deltas."},
    {OPTION_FIELD(Options, filter_entries), OPTION_COUNT, .initial = "1024", .min = 2, .max = 65536,
     .power_of_two = true, .help = "Size of the prefetch filter."},
    {OPTION_FIELD(Options, threshold), OPTION_COUNT, .initial = "25", .min = 1, .max = 100,
     .unit = "per cent", .help = "The least path confidence of a prefetch."},
    {OPTION_FIELD(Options, depth), OPTION_COUNT, .initial = "16", .min = 1, .max = MOST_PREFETCHES,
     .help = "The most steps of lookahead."},
    {OPTION_FIELD(Options, page), OPTION_SIZE, .initial = "8KB", .min = 4096, .max = 65536,
     .power_of_two = true, .help = "No delta and no prefetch crosses a boundary of this size."},
    {0},
};

enum { LOOKAHEADS, LOOKAHEAD_STEPS, FILTERED, INHERITED_SIGNATURES };
static const char *const counters[] = {"lookaheads", "lookahead_steps", "filtered",
                                       "inherited_signatures", NULL};

typedef struct {
    uint32_t tag; /* with a valid bit above it */
    uint16_t last_offset, signature;
} Page;

typedef struct {
    int16_t deltas[DELTAS];
    uint8_t counts[DELTAS], total;
} Pattern;

typedef struct {
    uint16_t offset, signature; /* with which a path enters the next page; the offset is + 1 */
} Crossing;

typedef struct {
    Crossing ghr[GHR_ENTRIES];
    uint16_t issued, useful;
    uint8_t oldest_crossing;
} State;

typedef struct {
    Options options;
    unsigned line_bits, offset_bits, set_bits, pattern_bits, filter_bits;
    State *state;
    Page *pages; /* each set in order of use, the latest first */
    Pattern *patterns;
    uint8_t *filter;
    uint64_t *counters;
} Spp;

static Spp geometry(const Options *chosen, const CacheConfig *cache)
{
    Spp spp = {*chosen, bits_to_number(cache->line), bits_to_number(chosen->page / cache->line),
               .pattern_bits = bits_to_number(chosen->pattern_entries),
               .filter_bits = bits_to_number(chosen->filter_entries)};
    if (chosen->signature_ways > chosen->signature_entries)
        spp.options.signature_ways = chosen->signature_entries;
    spp.set_bits = bits_to_number(chosen->signature_entries / spp.options.signature_ways);
    return spp;
}

static void init(void *self, const PartSetup *setup, const CacheConfig *cache)
{
    Spp *spp = self;
    *spp = geometry(setup->options, cache);
    spp->state = tables_take(setup->tables, 1, sizeof(State));
    spp->pages = tables_take(setup->tables, spp->options.signature_entries, sizeof(Page));
    spp->patterns = tables_take(setup->tables, spp->options.pattern_entries, sizeof(Pattern));
    spp->filter = tables_take(setup->tables, spp->options.filter_entries, 1);
    spp->counters = setup->counters;
}

static uint64_t low_bits(uint64_t value, unsigned bits)
{
    return value & ((UINT64_C(1) << bits) - 1);
}

static uint64_t folded(uint64_t value, unsigned bits)
{
    return low_bits(value ^ value >> bits ^ value >> 2 * bits, bits);
}

/* The delta is taken as a sign and a magnitude. */
static uint16_t next_signature(const Spp *spp, unsigned signature, int delta)
{
    unsigned encoded = abs(delta) | (delta < 0) << spp->offset_bits;
    return low_bits(signature << SIGNATURE_SHIFT ^ encoded, SIGNATURE_BITS);
}

static Pattern *pattern_of(const Spp *spp, unsigned signature)
{
    return &spp->patterns[folded(signature, spp->pattern_bits)];
}

static void train(Pattern *pattern, int delta)
{
    unsigned way = 0, rarest = 0;
    for (; way < DELTAS && pattern->deltas[way] != delta; way++)
        if (pattern->counts[way] < pattern->counts[rarest])
            rarest = way;
    if (way == DELTAS) {
        way = rarest;
        pattern->deltas[way] = (int16_t)delta;
        pattern->counts[way] = 0;
    }
    pattern->counts[way]++;
    if (++pattern->total < 1 << COUNT_BITS)
        return;
    pattern->total /= 2;
    for (way = 0; way < DELTAS; way++)
        pattern->counts[way] /= 2;
}

static Crossing *crossing_at(State *state, unsigned offset)
{
    for (Crossing *crossing = state->ghr; crossing < state->ghr + GHR_ENTRIES; crossing++)
        if (crossing->offset == offset + 1)
            return crossing;
    return NULL;
}

static void record_crossing(State *state, unsigned offset, uint16_t signature)
{
    Crossing *crossing = crossing_at(state, offset);
    if (!crossing)
        crossing = &state->ghr[state->oldest_crossing++ % GHR_ENTRIES];
    *crossing = (Crossing){offset + 1, signature};
}

/* Updates the signature and pattern tables. NULL if the page's last access was to the same line. */
static const Page *follow(const Spp *spp, uint64_t line)
{
    uint64_t number = line >> spp->offset_bits;
    uint32_t tag = low_bits(number >> spp->set_bits, PAGE_TAG_BITS) | 1 << PAGE_TAG_BITS;
    uint32_t ways = spp->options.signature_ways, way = 0;
    Page *set = &spp->pages[folded(number, spp->set_bits) * ways];
    while (way < ways - 1 && set[way].tag != tag)
        way++;
    Page old = set[way];
    if (way)
        memmove(set + 1, set, way * sizeof(Page));
    *set = (Page){tag, low_bits(line, spp->offset_bits), old.signature};

    if (old.tag != tag) {
        const Crossing *crossing = crossing_at(spp->state, set->last_offset);
        set->signature = crossing ? crossing->signature : 0;
        spp->counters[INHERITED_SIGNATURES] += crossing != NULL;
        return set;
    }
    int delta = set->last_offset - old.last_offset;
    if (!delta)
        return NULL;
    train(pattern_of(spp, old.signature), delta);
    set->signature = next_signature(spp, old.signature, delta);
    return set;
}

static uint8_t *filter_entry(const Spp *spp, uint64_t line)
{
    return &spp->filter[folded(line, spp->filter_bits)];
}

static uint8_t filter_tag(const Spp *spp, uint64_t line)
{
    return folded(line >> spp->filter_bits, FILTER_TAG_BITS) | FILTER_VALID;
}

static bool filter_holds(const Spp *spp, uint64_t line)
{
    return (*filter_entry(spp, line) & ~FILTER_USEFUL) == filter_tag(spp, line);
}

static void prefetch(const Spp *spp, uint64_t line, Prefetches *wanted)
{
    State *state = spp->state;
    if (filter_holds(spp, line)) {
        spp->counters[FILTERED]++;
    } else if (wanted->count < MOST_PREFETCHES) {
        prefetches_add(wanted, line << spp->line_bits);
        *filter_entry(spp, line) = filter_tag(spp, line);
        if (++state->issued >= 1 << ACCURACY_BITS) {
            state->issued /= 2;
            state->useful /= 2;
        }
    }
}

static void look_ahead(const Spp *spp, uint64_t line, unsigned signature, Prefetches *wanted)
{
    State *state = spp->state;
    uint32_t accuracy =
        state->useful < state->issued ? (uint32_t)CERTAIN * state->useful / state->issued : CERTAIN;
    uint32_t path = CERTAIN, threshold = spp->options.threshold * (CERTAIN / 100);
    spp->counters[LOOKAHEADS]++;
    for (uint32_t depth = 0; depth < spp->options.depth; depth++) {
        const Pattern *pattern = pattern_of(spp, signature);
        unsigned best_count = 0;
        int best_delta = 0;
        for (unsigned way = 0; way < DELTAS; way++) {
            unsigned count = pattern->counts[way];
            if (!count || count > pattern->total || path * count < threshold * pattern->total)
                continue;
            int delta = pattern->deltas[way];
            if (((line + delta) ^ line) >> spp->offset_bits)
                record_crossing(state, low_bits(line + delta, spp->offset_bits),
                                next_signature(spp, signature, delta));
            else
                prefetch(spp, line + delta, wanted);
            if (count > best_count) {
                best_count = count;
                best_delta = delta;
            }
        }
        if (!best_count || ((line + best_delta) ^ line) >> spp->offset_bits)
            return;
        spp->counters[LOOKAHEAD_STEPS]++;
        line += best_delta;
        signature = next_signature(spp, signature, best_delta);
        path = path * best_count / pattern->total * accuracy / CERTAIN;
    }
}

static void on_access(void *self, const Access *access, AccessResult result, Prefetches *wanted)
{
    (void)result;
    /* A copy stays in registers, whereas a store to the filter might change the original. */
    const Spp own = *(const Spp *)self, *spp = &own;
    if (access->type == FOR_WRITEBACK)
        return;
    uint64_t line = access->address >> spp->line_bits;
    if (*filter_entry(spp, line) == filter_tag(spp, line)) {
        *filter_entry(spp, line) |= FILTER_USEFUL;
        spp->state->useful += spp->state->useful < spp->state->issued;
    }
    const Page *page = follow(spp, line);
    if (page)
        look_ahead(spp, line, page->signature, wanted);
}

static void on_fill(void *self, const Access *access, bool own, uint64_t evicted)
{
    (void)access, (void)own;
    const Spp *spp = self;
    if (evicted && filter_holds(spp, evicted >> spp->line_bits))
        *filter_entry(spp, evicted >> spp->line_bits) = 0;
}

static uint64_t storage_bits(const void *given, const CacheConfig *cache)
{
    Spp spp = geometry(given, cache);
    uint64_t position = spp.offset_bits + SIGNATURE_BITS, delta = spp.offset_bits + 1;
    uint64_t page = 1 + PAGE_TAG_BITS + position + bits_to_number(spp.options.signature_ways);
    uint64_t pattern = COUNT_BITS + DELTAS * (COUNT_BITS + delta);
    return spp.options.signature_entries * page + spp.options.pattern_entries * pattern +
           (uint64_t)spp.options.filter_entries * (FILTER_TAG_BITS + 2) +
           GHR_ENTRIES * (1 + position) + (uint64_t)2 * ACCURACY_BITS;
}

/* It learns from hits, so they cannot be filtered. */
const Prefetcher spp_prefetcher = {
    {"spp", "is the signature path prefetcher, which looks ahead along a page's learnt deltas.",
     options, counters, .size = sizeof(Spp)},
    init,
    on_access,
    on_fill,
    storage_bits,
};
