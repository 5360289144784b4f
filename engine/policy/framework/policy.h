/* What a policy is, what it is given, and the steps that policies share.
 *
 * A policy drives the simulation modes of its Sim and fills in a PolicyResult. It simply returns
 * when the Sim stops: its caller asks the Sim why. To add one, define a Policy in a file of its own
 * and name it in registry.h. */
#pragma once

#include "base/random.h"
#include "base/threads.h"
#include "policy/framework/budget.h"
#include "policy/framework/samples.h"
#include "sim/sim.h"
#include "store/profile.h"

/* Each level includes those before it. */
typedef enum { KNOWN_INSTRUCTIONS, KNOWN_EVENTS, KNOWN_CYCLES } ResultLevel;

typedef struct {
    ResultLevel known;
    Counters counters;    /* of the whole region, exact or estimated */
    bool exact;           /* all of the region ran in detail */
    bool fixed_latencies; /* the cycles price each miss at a constant, and no request was timed */
    double half_width;    /* of the CPI's interval, relative; NAN where there is no bound */
    double unseen_error;  /* its term for the events that no sample had */
    double margins[ESTIMAND_COUNT]; /* then each estimand's, in units of its numerator */
    Samples samples;
    FunctionCosts function_counts; /* see sim_function_counts; if it is left empty, it is that of
                                      the last pass */
    cJSON *details;                /* an object: what the method found, for result.policy */
    TextList warnings;
    TextMap files; /* name to text: delivered beside those that the guest wrote */
} PolicyResult;

PolicyResult policy_result_create(void);
void policy_result_free(PolicyResult *result);

typedef struct {
    Sim *sim;
    const Budget *budget;
    Random random; /* the only source of randomness, from the definition's seed */
    Profiles profiles;
    Threads threads;
    /* Gives the machine of a preset, for a policy that also measures on others than the run's. */
    bool (*find_preset)(const char *name, MachineConfig *config, Error *error);
    /* Unless NULL, receives the files that the guest writes, from a policy that does not run it. */
    void (*take_file)(void *context, const GuestFile *file);
    void *file_context;
    PolicyResult result;
    Error failure; /* a policy sets it, and returns, if its options do not fit the program */

    const char *phase; /* of the current pass, for progress */
    unsigned passes;
    uint64_t length; /* of the region; 0 while it is not known */

    double time_spent; /* the share of budget.seconds, kept current by the runner */
    bool cut_short;    /* by budget.seconds */

    uint64_t audit_reserve; /* the part of budget.instructions that is kept for audits */

    /* The speed of detailed simulation, for the estimated speed-up: weighted sums over samples. */
    double measuring_seconds, measured;
} PolicyRun;

typedef struct {
    VariantKind kind; /* its name, help and options */
    void (*run)(PolicyRun *run, const void *options);
    /* Unless NULL, refuses what the option rows alone cannot, before anything runs. */
    bool (*check)(const void *options, Error *error);
} Policy;

/* Starts a pass over the region, with a cold machine. */
bool policy_begin_pass(PolicyRun *run, const char *phase);

/* Sets run->length from the store, or by fast-forwarding to the end. That pass may use half of
 * budget.seconds: past that it cuts the run short, and the length is that of the part that has
 * run. */
bool policy_measure_length(PolicyRun *run);

#define DEFAULT_ERROR_GOAL 0.01

/* The relative half-width that a policy aims at: budget.error, or else the default. */
double policy_error_goal(const Budget *budget);

/* Runs up to `count` instructions in detail, and notes their speed for the estimated speed-up. */
bool policy_time(PolicyRun *run, uint64_t count, Counters *measured);

/* Likewise, and adds those that ran to `samples`. */
bool policy_measure(PolicyRun *run, uint64_t count, double weight, Samples *samples);

/* What functional warming has counted over some instructions. */
typedef struct {
    Counters counters;
    MemoryReads reads;
} WarmCounts;

/* From the start of the pass, or from `before`. */
WarmCounts warm_counts_so_far(const Sim *sim);
WarmCounts warm_counts_since(const Sim *sim, const WarmCounts *before);

/* sum += term, or -= for a sign of -1. */
void warm_counts_add(WarmCounts *sum, int sign, const WarmCounts *term);

/* A sample on a copy of the machine, as counted in both modes. */
typedef struct {
    uint64_t start;
    Counters timed;
    WarmCounts warmed;
} Unit;

/* Like policy_time, with sim_detail_on_copy. */
bool policy_time_on_copy(PolicyRun *run, uint64_t count, double weight, Unit *unit);

/* The instructions that budget.instructions still allows in detail, besides audits. */
uint64_t policy_allowance(const PolicyRun *run);

/* Makes a pass that runs the whole region in detail, for the exact answer. */
void policy_run_in_detail(PolicyRun *run);

/* The same, for a policy that has found sampling not to pay: it adds a note that says so. */
void policy_run_in_detail_instead(PolicyRun *run);

/* For a policy that does not know the region's length: runs its first `length` instructions in
 * detail, or a quarter of the budget's cap if that is less, as samples of `unit`. It returns false
 * if the run stops there; the result is then exact, with a note that says so. */
bool policy_open_in_detail(PolicyRun *run, uint64_t length, uint64_t unit);

/* Adds a sentence to result.policy.slowed_by, which says why the run needed more than the least
 * warming and detail. */
void policy_explain_cost(PolicyRun *run, const char *reason);

/* For a policy that gives no interval: warns if the budget asks for an error. */
void policy_refuse_error_budget(PolicyRun *run);
