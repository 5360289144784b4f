/* The further runs that a gate may need: to make its two sides alike, and to narrow their
 * intervals. Each is a draft, which the caller owns. */
#pragma once

#include "api/gates/checks.h"

/* A gate as it stands, once the runs that it is waiting for have ended. */
typedef struct {
    const Rules *rules;
    const GateRun *runs[SIDE_COUNT]; /* the baseline is NULL if the series has none */
    unsigned round;
    const char *matched;        /* what a side has been run again to match, or NULL */
    uint64_t cap;               /* on each side's detailed instructions over all rounds, or 0 */
    uint64_t spent[SIDE_COUNT]; /* of that */
} Standing;

/* The half-width to begin with, which settles most gates in one round. */
double reruns_first_aim(const Rules *rules);

/* What keeps the two runs from being compared, as a noun, or NULL. */
const char *reruns_find_mismatch(const Standing *standing);
void reruns_to_match(const Standing *standing, cJSON *drafts[SIDE_COUNT]);

/* Drafts for the sides that leave checks inconclusive. Gives NULL, or why there are none. */
const char *reruns_to_narrow(const Standing *standing, const GateCheck *checks, size_t count,
                             cJSON *drafts[SIDE_COUNT]);
