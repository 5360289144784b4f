#include "uarch/branch_unit.h"

#include <string.h>

#include "base/alloc.h"

#define PREDICTOR_ADDRESS(name) &name##_predictor,
static const Predictor *const predictors[] = {EACH_PREDICTOR(PREDICTOR_ADDRESS)};

static void lay_out_tables(BranchUnit *unit, const BranchConfig *config)
{
    Tables *tables = &unit->tables;
    tables->size = 0;
    unit->btb = (Btb){tables_take(tables, config->btb_entries, sizeof(uint64_t)),
                      config->btb_entries / config->btb_ways - 1, config->btb_ways};
    /* The spare entry takes the pushes of a machine that has no stack. */
    unit->returns = (ReturnStack){tables_take(tables, config->return_stack + 1, sizeof(uint64_t)),
                                  .size = config->return_stack};
    if (unit->predictor->targets == TARGETS_PREDICTED)
        unit->predictor->init(unit->direction, config, tables);
}

void branch_unit_init(BranchUnit *unit, const BranchConfig *config)
{
    const Predictor *predictor = predictors[config->predictor];
    *unit = (BranchUnit){predictor, .direction = alloc_zeroed(1, predictor->size)};
    lay_out_tables(unit, config);
    unit->tables.block = alloc_zeroed(1, unit->tables.size);
    lay_out_tables(unit, config);
}

void branch_unit_free(BranchUnit *unit)
{
    free(unit->direction);
    free(unit->tables.block);
}

void branch_unit_cool(BranchUnit *unit)
{
    memset(unit->tables.block, 0, unit->tables.size);
    unit->returns.top = 0;
}

void branch_unit_copy_state(BranchUnit *unit, const BranchUnit *source)
{
    memcpy(unit->tables.block, source->tables.block, unit->tables.size);
    unit->returns.top = source->returns.top;
}

/* Kinds and outcomes follow each other too randomly for the host to branch on. So warming first
 * deals a chunk of events out to the three structures, and then runs a plain loop for each. */
enum { CHUNK = 256 };

typedef struct {
    uint64_t conditional_sites[CHUNK];
    const Event *to_btb[CHUNK], *to_stack[CHUNK];
    size_t conditional_count, btb_count, stack_count, taken_count;
} Hands;

/* A card holds one count for each hand, so that dealing an event is one addition. */
enum { CARD_CONDITIONAL = 0, CARD_BTB = 16, CARD_STACK = 32, CARD_TAKEN = 48 };
enum { CARD_COUNT = 2 << (SITE_TAKEN_SHIFT - SITE_KIND_SHIFT) };

static uint64_t card_of(const BranchUnit *unit, uint64_t kind_and_outcome)
{
    const Event branch = {.site = kind_and_outcome << SITE_KIND_SHIFT};
    BranchKind kind = event_kind(&branch);
    uint64_t taken = event_taken(&branch);
    uint64_t conditional = kind == BRANCH_CONDITIONAL;
    uint64_t to_btb = taken && !branch_pops(unit, kind);
    uint64_t to_stack = unit->returns.size && (branch_is_call(kind) || kind == BRANCH_RETURN);
    return conditional << CARD_CONDITIONAL | to_btb << CARD_BTB | to_stack << CARD_STACK |
           taken << CARD_TAKEN;
}

static void deal(Hands *hands, const uint64_t *cards, const Event *start, const Event *end)
{
    uint64_t dealt = 0;
    for (const Event *branch = start; branch < end; branch++) {
        uint64_t site = branch->site;
        hands->conditional_sites[(uint16_t)(dealt >> CARD_CONDITIONAL)] = site;
        hands->to_btb[(uint16_t)(dealt >> CARD_BTB)] = branch;
        hands->to_stack[(uint16_t)(dealt >> CARD_STACK)] = branch;
        dealt += cards[(site >> SITE_KIND_SHIFT) % CARD_COUNT];
    }
    hands->conditional_count = (uint16_t)(dealt >> CARD_CONDITIONAL);
    hands->btb_count = (uint16_t)(dealt >> CARD_BTB);
    hands->stack_count = (uint16_t)(dealt >> CARD_STACK);
    hands->taken_count = (uint16_t)(dealt >> CARD_TAKEN);
}

static void warm_btb(Btb btb, const Hands *hands, BranchCounters *counts)
{
    for (size_t i = 0, count = hands->btb_count; i < count; i++) {
        const Event *branch = hands->to_btb[i];
        if (!btb_update(&btb, event_pc(branch), branch->address))
            branch_count_wrong_target(counts, event_kind(branch));
    }
}

/* return_stack_push and return_stack_pop in one, without a host branch to tell them apart. */
static void warm_return_stack(ReturnStack *stack, const Hands *hands, BranchCounters *counts)
{
    uint64_t *addresses = stack->addresses;
    uint64_t top = stack->top, size = stack->size, misses = 0;
    for (size_t i = 0, count = hands->stack_count; i < count; i++) {
        const Event *branch = hands->to_stack[i];
        uint64_t returning = -(uint64_t)(event_kind(branch) == BRANCH_RETURN);
        misses += (addresses[top] != branch->address) & returning;
        top += 1 + ((size - 2) & returning);
        top = top >= size ? top - size : top;
        addresses[top ^ ((top ^ size) & returning)] = event_pc(branch) + 4;
    }
    stack->top = top;
    counts->return_misses += misses;
}

static void warm_hands(BranchUnit *unit, const Hands *hands, BranchCounters *counts)
{
    counts->conditional += hands->conditional_count;
    counts->taken += hands->taken_count;
    if (unit->predictor->targets == TARGETS_IGNORED)
        counts->misses += hands->taken_count;
    if (unit->predictor->targets != TARGETS_PREDICTED)
        return;
    counts->misses +=
        unit->predictor->warm(unit->direction, hands->conditional_sites, hands->conditional_count);
    warm_btb(unit->btb, hands, counts);
    warm_return_stack(&unit->returns, hands, counts);
}

void branch_unit_warm(BranchUnit *unit, EventList branches, BranchCounters *counts)
{
    uint64_t cards[CARD_COUNT];
    for (unsigned i = 0; i < CARD_COUNT; i++)
        cards[i] = card_of(unit, i);
    Hands hands;
    while (branches.start < branches.end) {
        Event *end = branches.end - branches.start > CHUNK ? branches.start + CHUNK : branches.end;
        deal(&hands, cards, branches.start, end);
        warm_hands(unit, &hands, counts);
        branches.start = end;
    }
}
