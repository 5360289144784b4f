/* What a direction predictor provides, and the pieces that they share.
 *
 * A predictor is a small struct of constants and of pointers into one block of tables. The block is
 * all of its state: zeroed it is cold, and copying it copies the predictor. */
#pragma once

#include <assert.h>
#include <stddef.h>

#include "isa/trace.h"
#include "uarch/config.h"
#include "uarch/predictors/registry.h"

/* Bit 0 is the predicted direction. The rest is the predictor's own note, handed back to train. */
typedef uint32_t Guess;

/* Hands out the tables. It runs twice: with no block to measure, then with one. */
typedef struct {
    uint8_t *block;
    size_t size;
} Tables;

static inline void *tables_take(Tables *tables, size_t count, size_t item_size)
{
    void *table = tables->block ? tables->block + tables->size : NULL;
    tables->size += (count * item_size + 7) & ~(size_t)7;
    return table;
}

typedef enum {
    TARGETS_PREDICTED, /* by the BTB and the return stack */
    TARGETS_KNOWN,     /* fetch never leaves the right path */
    TARGETS_IGNORED,   /* fetch runs straight on */
} TargetSource;

typedef struct PredictorParts PredictorParts;

typedef struct {
    TargetSource targets;
    bool uses_history; /* so that it matters when branches are learnt */
    size_t size;       /* of `self` */
    void (*init)(void *self, const BranchConfig *config, Tables *tables);
    Guess (*predict)(const void *self, uint64_t pc);
    void (*train)(const void *self, uint64_t pc, Guess guess, bool taken);
    /* Predicts and trains on a run of conditional branches, given by their events' sites, and
     * counts the wrong guesses. */
    uint64_t (*warm)(const void *self, const uint64_t *sites, size_t count);
    PredictorParts (*parts)(const void *self); /* optional; see parts.h */
} Predictor;

#define DECLARE_PREDICTOR(name) extern const Predictor name##_predictor;
EACH_PREDICTOR(DECLARE_PREDICTOR)

enum { WITHOUT_HISTORY, WITH_HISTORY };

/* Defines NAME_predictor from typed functions. Each predictor gets a warming loop of its own, with
 * those functions inlined and `self` in registers. */
#define DEFINE_PREDICTOR(name, Self, uses_history, init, predict, train, parts)            \
    static void name##_any_init(void *self, const BranchConfig *config, Tables *tables)    \
    {                                                                                      \
        init(self, config, tables);                                                        \
    }                                                                                      \
    static Guess name##_any_predict(const void *self, uint64_t pc)                         \
    {                                                                                      \
        return predict(self, pc);                                                          \
    }                                                                                      \
    static void name##_any_train(const void *self, uint64_t pc, Guess guess, bool taken)   \
    {                                                                                      \
        const Self copy = *(const Self *)self;                                             \
        train(&copy, pc, guess, taken);                                                    \
    }                                                                                      \
    static uint64_t name##_any_warm(const void *self, const uint64_t *sites, size_t count) \
    {                                                                                      \
        const Self copy = *(const Self *)self;                                             \
        uint64_t misses = 0;                                                               \
        for (size_t i = 0; i < count; i++) {                                               \
            const Event branch = {.site = sites[i]};                                       \
            Guess guess = predict(&copy, event_pc(&branch));                               \
            train(&copy, event_pc(&branch), guess, event_taken(&branch));                  \
            misses += (guess ^ event_taken(&branch)) & 1;                                  \
        }                                                                                  \
        return misses;                                                                     \
    }                                                                                      \
    const Predictor name##_predictor = {                                                   \
        TARGETS_PREDICTED,  uses_history,     sizeof(Self),    name##_any_init,            \
        name##_any_predict, name##_any_train, name##_any_warm, parts}

/* A two-bit saturating counter, numbered so that a cold one is weakly against. */
typedef uint8_t Counter;
enum { WEAKLY_NO, STRONGLY_NO, WEAKLY_YES, STRONGLY_YES };

static inline unsigned counter_says_yes(Counter counter)
{
    return counter >> 1;
}

/* A look-up, as outcomes are too random for the host to branch on. */
static inline Counter counter_after(Counter counter, bool yes)
{
    static const Counter next[2][4] = {{STRONGLY_NO, STRONGLY_NO, WEAKLY_NO, WEAKLY_YES},
                                       {WEAKLY_YES, WEAKLY_NO, STRONGLY_YES, STRONGLY_YES}};
    return next[yes][counter];
}
