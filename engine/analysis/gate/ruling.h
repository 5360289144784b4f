/* What a gate does next about one benchmark: gives its verdict, or asks for more runs. It follows
 * from the rules and the runs alone. */
#pragma once

#include "analysis/gate/reruns.h"

/* Zeroed, it is ready to be made. Call ruling_free afterwards. */
typedef struct {
    cJSON *drafts[GATE_SIDES]; /* with any, the verdict counts only if they cannot run */
    const char *to_match;      /* what the drafts are to match; NULL if they add samples */

    GateVerdict verdict;
    Buffer summary;
    TextList notes, warnings;
    GateCheck *checks;
    size_t check_count;
    const Metric *to_explain; /* the first that failed, if there is a baseline to set it against */
    cJSON *functions, *cpi_stack; /* what grew, once that is explained */
} Ruling;

/* Whether the way that the candidate ended settles the gate, so that no baseline is needed. */
bool ruling_on_ending(Ruling *ruling, const GateRun *candidate);

/* For a candidate that ended well. */
void ruling_make(Ruling *ruling, const GateState *state);

/* For a ruling with `to_explain`: finds what grew, given each side's table of functions or NULL. */
void ruling_explain(Ruling *ruling, const GateState *state, const cJSON *candidate_functions,
                    const cJSON *baseline_functions);

/* Adds a sentence to the summary. */
void ruling_say(Ruling *ruling, const char *format, ...) PRINTF_LIKE(2);

void ruling_drop_drafts(Ruling *ruling);

/* It leaves the ruling zeroed. */
void ruling_free(Ruling *ruling);
