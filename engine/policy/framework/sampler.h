/* Takes a policy's samples from a pass with functional warming. It crosses the gaps between them,
 * finds how long an adaptive warm-up must be, and has its own bias audited.
 * docs/methods/intervals.md has the method.
 *
 *     Sampler *sampler = sampler_create(run, &spec);
 *     policy_begin_pass(run, "sampling");
 *     sampler_begin_pass(sampler);
 *     for (each sample) sampler_measure(sampler, start, weight, &run->result.samples);
 *     sampler_end_pass(sampler, SIM_TO_END);
 *     RunEstimate estimate = sampler_estimate(sampler, &run->result.samples, NULL);
 *     sampler_correct(sampler, &estimate);
 *     run_estimate_report(&estimate, &run->result);
 *     sampler_report(sampler);
 *     sampler_destroy(sampler); */
#pragma once

#include "policy/framework/auditor.h"
#include "warmup/registry.h"

typedef struct {
    UnitShape shape;
    bool adaptive;      /* or else it warms all of every gap */
    bool audits_timing; /* as a policy with an interval must */
    uint64_t length;    /* that the policy expects of the region, or 0 */
} SamplerSpec;

/* A row for a policy's option table, for its field `Variant warmup`. */
#define SAMPLER_WARMUP_OPTION(Struct, method, kinds)                                             \
    OPTION_FIELD(Struct, warmup), OPTION_VARIANT,                                                \
        .initial = (method), .released = "full", .variants = (kinds),                            \
        .help = "How caches and predictors are warmed between samples. `full` counts the right " \
                "path's misses exactly, and `adaptive` is faster on long runs."

/* For a policy with an interval. Its detailed warming gets a jitter of some reorder buffers. */
SamplerSpec sampler_spec(const PolicyRun *run, const Variant *warmup, uint64_t unit,
                         uint64_t detailed_warming);

typedef struct Sampler Sampler;

/* The part of budget.instructions that a sampler with audits keeps for them, until it is destroyed.
 */
uint64_t sampler_reserve(const Budget *budget);

Sampler *sampler_create(PolicyRun *run, const SamplerSpec *spec);

/* Adds `audits`, and what has made the run slow, to the result's details. */
void sampler_report(const Sampler *sampler);
void sampler_destroy(Sampler *sampler);

/* The policy may change it between samples. */
UnitShape *sampler_shape(Sampler *sampler);

/* For a warm-up that is not audited: a sample gets that of the first window from its place on, or
 * else of the last. The windows are borrowed. The result then has no interval. */
void sampler_use_warmups(Sampler *sampler, const Window *windows, size_t count, bool flushes);

/* All that the pass has run so far is taken to be exact. */
void sampler_begin_pass(Sampler *sampler);

/* Runs on to `position`, warming only if nothing has been skipped. */
void sampler_end_pass(Sampler *sampler, uint64_t position);

/* Brings the Sim to `position` with the machine warm. */
bool sampler_reach(Sampler *sampler, uint64_t position);

/* It fast-forwards no gap that is shorter than this. */
uint64_t sampler_shortest_skip(const Sampler *sampler);

/* Reaches `start` with a full pipeline, and measures a unit. Where units nearly touch, the pipeline
 * never drains. */
bool sampler_measure(Sampler *sampler, uint64_t start, double weight, Samples *samples);

/* While it is set, the policy runs everything in detail, which has no bias. */
void sampler_set_exact(Sampler *sampler, bool exact);

/* Whether the warm-up for a gap so long would be mostly a log. */
bool sampler_logs_most_of(const Sampler *sampler, uint64_t gap);

/* Whether this pass has fast-forwarded. */
bool sampler_has_skipped(const Sampler *sampler);

/* The ratio estimate of the pass so far, not yet corrected. `warmed` is NULL, or stands in for
 * functional warming's counts of a pass that has fast-forwarded. */
RunEstimate sampler_estimate(const Sampler *sampler, const Samples *samples, const Counts *warmed);

/* Corrects an estimate of the pass so far for bias. */
void sampler_correct(const Sampler *sampler, RunEstimate *estimate);
