/* The further runs that a gate may need: to make its two sides alike, and to narrow their
 * intervals. Each is a draft, which the caller owns. */
#pragma once

#include "analysis/gate/checks.h"
#include "experiment/definition.h"

/* A gate as it stands, once the runs that it is waiting for have ended. */
typedef struct {
    const Rules *rules;
    const GateRun *runs[GATE_SIDES]; /* the baseline is NULL if the series has none */
    unsigned round;
    const char *matched;        /* what a side has been run again to match, or NULL */
    uint64_t cap;               /* on each side's detailed instructions over all rounds, or 0 */
    uint64_t spent[GATE_SIDES]; /* of that */
    bool unpaired;              /* the series' baseline has none of the gate's programs */
} GateState;

/* Adds what a gate of so many benchmarks needs to the draft of a candidate's first run. */
void reruns_prepare_first(const Rules *rules, const Definition *candidate, size_t benchmarks,
                          cJSON *draft);

/* What keeps the two runs from being compared, as a noun, or NULL. */
const char *reruns_find_mismatch(const GateState *state);
void reruns_to_match(const GateState *state, cJSON *drafts[GATE_SIDES]);

/* Drafts for the sides that leave checks inconclusive. Gives NULL, or why there are none. */
const char *reruns_to_narrow(const GateState *state, const GateCheck *checks, size_t count,
                             cJSON *drafts[GATE_SIDES]);
