/* Branch prediction as a whole: a direction predictor, a target predictor, a BTB and a return
 * stack. It knows nothing of time. */
#pragma once

#include "guest/loader/layout.h"
#include "uarch/branch/bimodal.h"
#include "uarch/branch/btb.h"
#include "uarch/branch/predictor.h"
#include "uarch/branch/return_stack.h"
#include "uarch/counters.h"
#include "uarch/hot.h"

typedef struct {
    const DirectionPredictor *direction;
    const TargetPredictor *indirect;
    void *direction_self, *indirect_self;
    size_t note_size;    /* enough for either */
    void *note;          /* for a caller that trains at once */
    unsigned fast_paths; /* that are exact for both */
    bool keeps_history;  /* either has `update_history` */
    Btb btb;
    ReturnStack returns;
    Tables tables; /* of all four */
} BranchUnit;

/* `counters` must outlive the unit. */
void branch_unit_init(BranchUnit *unit, const MachineConfig *config, Counters *counters);
void branch_unit_free(BranchUnit *unit);
void branch_unit_clear(BranchUnit *unit);
void branch_unit_copy_state(BranchUnit *unit, const BranchUnit *source);

/* The state that hardware would hold. An address has as many bits as the guest's need. */
uint64_t btb_storage_bits(const BranchConfig *config);
uint64_t return_stack_storage_bits(const BranchConfig *config);

/* The direction predictor, if it is a bimodal one and nothing else is trained but the BTB.
 * Otherwise NULL. */
const Bimodal *branch_unit_plain_bimodal(const BranchUnit *unit);

typedef struct {
    uint64_t target; /* 0 where none is known */
    bool taken;
} Prediction;

/* What a branch has to train. */
typedef struct {
    uint64_t pc, target;
    bool conditional, indirect, taken, to_btb;
} BranchUpdate;

/* A target outside memory is about to fault, and stays as it is. */
static inline Branch branch_placed(const Layout *layout, Branch branch)
{
    uint64_t target = branch.target;
    return (Branch){layout_place(layout, branch.pc),
                    target < MEMORY_SIZE ? layout_place(layout, target) : target, branch.kind,
                    branch.taken};
}

static inline Event branch_event_placed(const Layout *layout, const Event *event)
{
    Branch branch = branch_placed(layout, branch_of_event(event));
    return (Event){event->site - event_pc(event) + branch.pc, branch.target};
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

/* For a unit whose targets are TARGETS_PREDICTED. Calls and returns move the return stack.
 * `taken` says that the target is wanted even if the prediction is to fall through. */
HOT_INLINE Prediction branch_unit_predict(BranchUnit *unit, uint64_t pc, BranchKind kind,
                                          bool taken, void *note)
{
    if (kind == BRANCH_CONDITIONAL) {
        bool predicted = unit->direction->predict(unit->direction_self, pc, note);
        return (Prediction){(predicted | taken) ? btb_lookup(&unit->btb, pc) : 0, predicted};
    }
    if (branch_pops(unit, kind))
        return (Prediction){return_stack_pop(&unit->returns), true};
    if (branch_is_call(kind))
        return_stack_push(&unit->returns, pc + 4);
    uint64_t target = btb_lookup(&unit->btb, pc);
    if (RARELY(unit->indirect->predict) && !branch_is_direct(kind))
        target = unit->indirect->predict(unit->indirect_self, pc, target, note);
    return (Prediction){target, true};
}

HOT_INLINE BranchUpdate branch_unit_update_for(const BranchUnit *unit, Branch branch)
{
    bool pops = branch_pops(unit, branch.kind);
    return (BranchUpdate){branch.pc,
                          branch.target,
                          .conditional = branch.kind == BRANCH_CONDITIONAL,
                          .indirect = !branch_is_direct(branch.kind) && !pops,
                          .taken = branch.taken,
                          .to_btb = branch.taken & !pops};
}

HOT_INLINE void branch_unit_train(const BranchUnit *unit, const BranchUpdate *update,
                                  const void *note)
{
    if (update->conditional)
        unit->direction->train(unit->direction_self, update->pc, update->taken, note);
    else if (RARELY(unit->indirect->train) && update->indirect)
        unit->indirect->train(unit->indirect_self, update->pc, update->target, note);
    uint64_t difference = *btb_set(&unit->btb, update->pc) ^ btb_entry(update->pc, update->target);
    if (RARELY(difference & -(uint64_t)update->to_btb))
        btb_update(&unit->btb, update->pc, update->target);
}

void branch_unit_tell_histories(const BranchUnit *unit, uint64_t pc, uint64_t target,
                                BranchKind kind, bool taken);

HOT_INLINE void branch_unit_update_history(const BranchUnit *unit, Branch branch)
{
    if (unit->keeps_history)
        branch_unit_tell_histories(unit, branch.pc, branch.target, branch.kind, branch.taken);
}

HOT_INLINE bool prediction_is_wrong(Prediction prediction, Branch branch)
{
    return (prediction.taken != branch.taken) |
           (branch.taken & (prediction.target != branch.target));
}

static inline void prediction_count_miss(Prediction prediction, Branch branch,
                                         BranchCounters *counts)
{
    counts->misses += prediction.taken != branch.taken;
    if (branch.taken && prediction.target != branch.target)
        branch_count_wrong_target(counts, branch.kind);
}
