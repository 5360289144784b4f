/* The inside of a Sim, shared by its passes (sim.c) and its modes (modes.c). */
#pragma once

#include "jit/jit.h"
#include "sim/consumer_thread.h"
#include "sim/detail.h"
#include "sim/sampling.h"
#include "sim/visits.h"
#include "uarch/machine.h"

typedef enum {
    MODE_FAST_FORWARD,
    MODE_COUNT_INSTRUCTIONS,
    MODE_COUNT_MISSES, /* of the reference caches too, from the log */
    MODE_WARM_FROM_LOG,
    MODE_WARM,
    MODE_WARM_WITH_COPIES, /* with a batch that they can be warmed from too */
    MODE_DETAIL,
    MODE_PROFILE,
    MODE_ANNOTATE,
    MODE_BETWEEN_VISITS, /* functional warming between visits */
    MODE_BETWEEN_VISITS_WITH_COPIES,
    MODE_COUNT
} SimMode;

struct Sim {
    SimSpec spec;
    Guest *guest;
    Code *code;
    uint64_t code_epoch;
    Machine *machine;
    Detail *detail;
    FunctionProfile *function_profile;
    Visits *visits;                    /* NULL if the region has none */
    MachineCopy *copies[COPY_COUNT];   /* each made when first needed */
    Jit *jits[MODE_COUNT];             /* likewise */
    ConsumerThread *consumer_thread;   /* likewise */
    ReferenceCaches *reference_caches; /* likewise */
    bool runs_reference_caches;
    Threads threads;
    SimProfiler profiler;
    const SimAnnotator *annotator;
    const Jit *valid_filters; /* the one whose hit filters match the caches, or NULL */
    bool pools_costs;
    bool uses_consumer_thread; /* in the current call */
    uint64_t shared_batches;   /* that were warmed on two threads */
    double predictors_lead;    /* the seconds by which they lately took longer than the caches */
    bool warms_through_sample; /* the current call is sim_warm_through_sample */
    struct {
        uint64_t position;
        void (*call)(void *context); /* NULL for none */
        void *context;
    } breakpoint;

    SimStatus status;
    Error error;
    SimCost cost;
    ThreadCounts thread_counts;
    uint64_t steps;
    GuestOutput tap;
    uint64_t delivered[3]; /* bytes of each output stream that some pass has passed on */
};

/* The instructions so far that count for the region's skip and length. */
static inline uint64_t sim_counted(const Sim *sim)
{
    return sim->guest->cpu.retired - (sim->visits ? sim->visits->outside : 0);
}

/* Puts every copy in COPY_NONE. */
void sim_drop_copies(Sim *sim);

/* Runs the skipped part, and on to the region's first instruction. */
void sim_reach_region(Sim *sim);

/* Drops decoded code that no longer matches the guest's memory. */
void sim_refresh_code(Sim *sim, bool only_writable);

/* Notices that the guest, or the region, has ended. */
void sim_update_status(Sim *sim);
