/* Branch prediction as a whole: a direction predictor, a branch target buffer (BTB) and a return
 * stack. It knows nothing of time. */
#pragma once

#include "uarch/counters.h"
#include "uarch/predictors/predictor.h"

/* An entry is a branch's address above its target's, each without its two zero bits. The top two
 * bits of the branch's do not fit, so the tag is partial, as in hardware. Zero is empty. */
enum { BTB_TARGET_BITS = MEMORY_ADDRESS_BITS - 2 };
#define BTB_TARGET_MASK ((UINT64_C(1) << BTB_TARGET_BITS) - 1)

typedef struct {
    uint64_t *entries; /* set after set, each with its most recently taken branch first */
    uint64_t set_mask, ways;
} Btb;

/* A ring: overflow loses the oldest address, and underflow returns stale ones. */
typedef struct {
    uint64_t *addresses;
    uint32_t top, size;
} ReturnStack;

typedef struct {
    const Predictor *predictor;
    void *direction; /* the predictor's `self` */
    Btb btb;
    ReturnStack returns;
    Tables tables; /* of all three */
} BranchUnit;

void branch_unit_init(BranchUnit *unit, const BranchConfig *config);
void branch_unit_free(BranchUnit *unit);
void branch_unit_cool(BranchUnit *unit);
void branch_unit_copy_state(BranchUnit *unit, const BranchUnit *source);

/* Predicts each branch, counts the outcome, and learns from it at once. */
void branch_unit_warm(BranchUnit *unit, EventList branches, BranchCounters *counts);

static inline bool branch_is_direct(BranchKind kind)
{
    return kind <= BRANCH_CALL;
}

static inline bool branch_is_call(BranchKind kind)
{
    return kind == BRANCH_CALL || kind == BRANCH_INDIRECT_CALL;
}

/* Returns go through the BTB only on a machine without a return stack. */
static inline bool branch_pops(const BranchUnit *unit, BranchKind kind)
{
    return kind == BRANCH_RETURN && unit->returns.size;
}

static inline void branch_count_wrong_target(BranchCounters *counts, BranchKind kind)
{
    if (branch_is_direct(kind))
        counts->target_misses++;
    else if (kind == BRANCH_RETURN)
        counts->return_misses++;
    else
        counts->indirect_misses++;
}

static inline uint64_t *btb_set(const Btb *btb, uint64_t pc)
{
    return btb->entries + (pc >> 2 & btb->set_mask) * btb->ways;
}

static inline uint64_t btb_entry(uint64_t pc, uint64_t target)
{
    return pc >> 2 << BTB_TARGET_BITS | (target >> 2 & BTB_TARGET_MASK);
}

/* The target that the branch last went to, or 0. */
static inline uint64_t btb_lookup(const Btb *btb, uint64_t pc)
{
    const uint64_t *set = btb_set(btb, pc);
    for (uint64_t way = 0; way < btb->ways; way++) {
        uint64_t difference = set[way] ^ btb_entry(pc, 0);
        if (__builtin_expect(difference <= BTB_TARGET_MASK, 1))
            return difference << 2;
    }
    return 0;
}

/* Records a taken branch; true if the BTB already had this target for it. */
static inline bool btb_update(const Btb *btb, uint64_t pc, uint64_t target)
{
    uint64_t *set = btb_set(btb, pc);
    uint64_t entry = btb_entry(pc, target);
    if (__builtin_expect(set[0] == entry, 1))
        return true;
    uint64_t carried = entry;
    for (uint64_t way = 0; way < btb->ways; way++) {
        uint64_t old = set[way];
        set[way] = carried;
        carried = old;
        if ((old ^ entry) <= BTB_TARGET_MASK)
            break;
    }
    return carried == entry;
}

static inline void return_stack_push(ReturnStack *stack, uint64_t address)
{
    stack->top = stack->top + 1 < stack->size ? stack->top + 1 : 0;
    stack->addresses[stack->top] = address;
}

static inline uint64_t return_stack_pop(ReturnStack *stack)
{
    uint64_t address = stack->addresses[stack->top];
    stack->top = (stack->top ? stack->top : stack->size) - 1;
    return address;
}
