/* Whether two runs did the same work. A program that does less is faster, so a gate must know. */
#pragma once

#include "analysis/gate/rules.h"
#include "analysis/gate/run.h"

/* Each of these that gives true has appended sentences that say why, and what to do. */

/* Whether another build's run could not be set against this one, under a threshold. `side` is as in
 * "the candidate". */
bool work_is_unsteady(const GateRun *run, const char *side, Rule rule, Buffer *why);

/* Whether region.skip may have hidden a part of the candidate's work. */
bool work_may_be_skipped(const GateRun *candidate, const GateRun *baseline, Rule rule, Buffer *why);

/* Whether the candidate did so much less that it may have stopped early. */
bool work_has_collapsed(const GateRun *candidate, const GateRun *baseline, const Rules *rules,
                        Buffer *why);

bool work_has_same_output(const GateRun *a, const GateRun *b);
