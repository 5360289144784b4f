/* The inside of a Sim, shared by its passes (sim.c) and its gears (gears.c). */
#pragma once

#include "jit/jit.h"
#include "sim/detail.h"
#include "sim/probe.h"
#include "sim/sim.h"
#include "uarch/machine.h"

typedef enum {
    GEAR_SKIP,
    GEAR_WARM,
    GEAR_DETAIL,
    GEAR_OBSERVE,
    GEAR_PROBE,
    GEAR_WITNESS,
    GEAR_COUNT
} Gear;

struct Sim {
    SimSpec spec;
    Guest *guest;
    Code *code;
    uint64_t code_epoch;
    Machine *machine;
    Detail *detail;
    Probe *probe;          /* made when first needed */
    Jit *jits[GEAR_COUNT]; /* each made when first needed */
    TraceShape observed_shape;
    SimObserver observer;
    const SimWitness *witness;
    bool warm_filters_are_stale;
    bool probe_is_placed; /* it has timed every instruction since it copied the machine */

    SimStatus status;
    Error error;
    SimCost cost;
    uint64_t steps;
    uint64_t delivered[3]; /* bytes of each output stream that some pass has passed on */
};

/* Drops decoded code that no longer matches the guest's memory. */
void sim_refresh_code(Sim *sim, bool only_writable);

/* Notices that the guest, or the region, has ended. */
void sim_update_status(Sim *sim);
