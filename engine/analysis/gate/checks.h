/* Each rule of a gate, applied to its runs. */
#pragma once

#include "analysis/gate/rules.h"
#include "analysis/gate/run.h"
#include "analysis/gate/verdict.h"

/* At most, in one round. Further layouts would cost as much as a smaller error does. */
enum { LAYOUT_DOUBLINGS = 2 };

typedef struct {
    Rule rule;
    Interval candidate, baseline, change;
    GateVerdict verdict;
    /* The two parts of the half-width that was judged, relative to the figure or the baseline. */
    double from_sampling, from_layouts;
    /* What each doubling of the layouts would make the half-width, or 0 if unknown. */
    double with_more_layouts[LAYOUT_DOUBLINGS];
    bool unlike;        /* the two sides may not have done the same work */
    const char *absent; /* the metric's cache or TLB, if the candidate's machine lacks it */
} GateCheck;

/* Without a baseline, a threshold passes. */
GateCheck check_apply(Rule rule, const GateRun *candidate, const GateRun *baseline);

/* Appends a sentence that gives the figures and what they mean. */
void check_describe(const GateCheck *check, Buffer *out);

cJSON *check_to_json(const GateCheck *check);

/* Six digits at most, or all of a whole number. */
void figure_append(Buffer *out, double figure);
