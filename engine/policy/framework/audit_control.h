/* Decides from the audits so far when the next are due, how long they are, and how long the
 * adaptive warm-up is. None of this changes what an audit means, only what the run costs and how
 * wide its interval is. */
#pragma once

#include "policy/framework/auditor.h"

/* About how many times faster than detailed simulation these modes are. */
enum { WARMING_SPEEDUP = 8, FAST_FORWARD_SPEEDUP = 128 };

/* The audits of one kind. */
typedef struct {
    Audits audits;
    size_t settled; /* how many there were when their length last changed */
    uint64_t due, period_end;
    unsigned doublings;    /* of their frequency, from the least */
    size_t density_set_at; /* how many there were when that last changed */
} AuditSeries;

typedef struct {
    const PolicyRun *run;
    Random random;
    uint64_t length; /* as in a SamplerSpec */
    SimCost earlier; /* of other passes, which a store may have saved, and so must not matter */
    AuditSeries series[AUDIT_KINDS];
    /* Per instruction, and mostly of recent audits: their careful copies', and warming's. */
    Counts careful, warmed;

    uint64_t timing_length;

    /* Instructions of functional warming in the warm-up: what bias has been shown to need, and what
     * it may have where that is cheap. */
    uint64_t warming, cheap_warming;
    double turnovers; /* the log lasts this many times `turnover` */
    /* Moving averages over warm-ups: the instructions in which the last cache is filled once over,
     * and its misses per instruction. */
    double turnover, miss_rate;
    uint64_t gap;        /* the latest that was fast-forwarded */
    bool log_fell_short; /* in the latest audit of the warm-up: it did not fill the gap */
} AuditControl;

AuditControl audit_control_create(const PolicyRun *run, uint64_t length);
void audit_control_free(AuditControl *control);

/* Sets when the next audit of a kind is due: at a random position in the first period that starts
 * after `position`. */
void audit_control_schedule(AuditControl *control, AuditKind kind, uint64_t position);

/* How long an audit that starts now may be; 0 if the budget allows none. */
uint64_t audit_control_timing_length(const AuditControl *control, const UnitShape *shape);
uint64_t audit_control_warmup_length(const AuditControl *control);

/* Whether budget.instructions can pay for the audits of a warm-up. */
bool audit_control_allows_skipping(const AuditControl *control);

/* Takes an audit, as from an Auditor, and adapts to it. */
void audit_control_add(AuditControl *control, AuditKind kind, const Audit *audit,
                       const Counts *careful, const Counts *warmed);

/* Says in the result what has grown beyond its least. */
void audit_control_explain_cost(const AuditControl *control, PolicyRun *run);

/* The warm-up for a gap, with each stage `factor` times as long as usual. */
WarmupStages audit_control_warmup(const AuditControl *control, uint64_t from, uint64_t to,
                                  uint64_t factor);

/* Takes what the log and functional warming have counted in the warm-up for a gap. */
void audit_control_note_warming(AuditControl *control, const Counters *warmed, uint64_t gap);
