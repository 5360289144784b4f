/* Branch prediction in time: fetch asks the branch unit for a forecast, and the unit learns the
 * outcome only when the branch reaches the stage that the configuration names. */
#pragma once

#include "uarch/branch_unit.h"
#include "uarch/timing/pace.h"

typedef struct {
    uint64_t target; /* 0 where none is known */
    Guess guess;
    bool taken;
} Forecast;

/* What a branch on the right path did. */
typedef struct {
    uint64_t pc, target;
    BranchKind kind;
    bool taken;
} Outcome;

/* A branch whose outcome the unit has yet to learn. */
typedef struct {
    Cycle due;
    uint64_t pc, target;
    Guess guess;
    bool conditional, taken, to_btb;
} Lesson;

typedef struct {
    BranchUnit *unit;
    Lesson *lessons; /* a ring */
    uint64_t mask, first, end;
} Forecaster;

/* `in_flight` is the most branches that can be between fetch and commit. */
void forecaster_init(Forecaster *forecaster, BranchUnit *unit, uint32_t in_flight);
void forecaster_free(Forecaster *forecaster);

HOT_INLINE bool forecast_is_wrong(Forecast forecast, Outcome outcome)
{
    return (forecast.taken != outcome.taken) |
           (outcome.taken & (forecast.target != outcome.target));
}

static inline void forecast_count_miss(Forecast forecast, Outcome outcome, BranchCounters *counts)
{
    counts->misses += forecast.taken != outcome.taken;
    if (outcome.taken && forecast.target != outcome.target)
        branch_count_wrong_target(counts, outcome.kind);
}

HOT_INLINE Lesson lesson_of(const BranchUnit *unit, Outcome outcome, Forecast forecast, Cycle due)
{
    return (Lesson){due,
                    outcome.pc,
                    outcome.target,
                    forecast.guess,
                    .conditional = outcome.kind == BRANCH_CONDITIONAL,
                    .taken = outcome.taken,
                    .to_btb = outcome.taken & !branch_pops(unit, outcome.kind)};
}

HOT_INLINE void forecaster_teach(const BranchUnit *unit, const Lesson *lesson)
{
    if (lesson->conditional)
        unit->predictor->train(unit->direction, lesson->pc, lesson->guess, lesson->taken);
    uint64_t news = *btb_set(&unit->btb, lesson->pc) ^ btb_entry(lesson->pc, lesson->target);
    if (RARELY(news & -(uint64_t)lesson->to_btb))
        btb_update(&unit->btb, lesson->pc, lesson->target);
}

HOT_INLINE void forecaster_postpone(Forecaster *forecaster, Lesson lesson)
{
    forecaster->lessons[forecaster->end++ & forecaster->mask] = lesson;
}

/* Teaches the unit the postponed lessons that are due by `now`. */
HOT_INLINE void forecaster_catch_up(Forecaster *forecaster, Cycle now)
{
    for (; forecaster->first != forecaster->end; forecaster->first++) {
        const Lesson *lesson = &forecaster->lessons[forecaster->first & forecaster->mask];
        if (lesson->due > now)
            break;
        forecaster_teach(forecaster->unit, lesson);
    }
}

/* For a unit whose targets are TARGETS_PREDICTED. Calls and returns move the return stack.
 * `taken` says that the target is wanted even if the forecast is to fall through. */
HOT_INLINE Forecast forecaster_predict(Forecaster *forecaster, uint64_t pc, BranchKind kind,
                                       bool taken, Cycle now)
{
    BranchUnit *unit = forecaster->unit;
    forecaster_catch_up(forecaster, now);
    if (kind == BRANCH_CONDITIONAL) {
        Guess guess = unit->predictor->predict(unit->direction, pc);
        return (Forecast){(guess | taken) & 1 ? btb_lookup(&unit->btb, pc) : 0, guess, guess & 1};
    }
    if (branch_pops(unit, kind))
        return (Forecast){return_stack_pop(&unit->returns), .taken = true};
    if (branch_is_call(kind))
        return_stack_push(&unit->returns, pc + 4);
    return (Forecast){btb_lookup(&unit->btb, pc), .taken = true};
}
