/* What a gate does next: gives its verdict, or asks for more runs. It follows from the rules and
 * the runs alone. */
#pragma once

#include "api/gates/reruns.h"

/* Zeroed, it is ready to be made. Call ruling_free afterwards. */
typedef struct {
    cJSON *drafts[SIDE_COUNT]; /* with any, the verdict counts only if they cannot run */
    const char *to_match;      /* what the drafts are to match; NULL if they buy samples */

    GateVerdict verdict;
    Buffer summary;
    TextList notes;
    GateCheck *checks;
    size_t check_count;
    const Metric *to_explain; /* the first that failed, if there is a baseline to set it against */
} Ruling;

/* Whether the way that the candidate ended settles the gate, so that no baseline is needed. */
bool ruling_on_ending(Ruling *ruling, const GateRun *candidate);

/* For a candidate that ended well. */
void ruling_make(Ruling *ruling, const Standing *standing);

/* Adds a sentence to the summary. */
void ruling_say(Ruling *ruling, const char *format, ...) PRINTF_LIKE(2);

void ruling_free(Ruling *ruling);
