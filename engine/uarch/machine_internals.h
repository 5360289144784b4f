/* The inside of a Machine, for the pipeline that runs on it. */
#pragma once

#include "uarch/machine.h"
#include "uarch/warming/cache_warming.h"
#include "uarch/warming/predictor_warming.h"

struct Machine {
    MachineConfig config;
    Counters counters;
    Hierarchy hierarchy;
    BranchUnit branches;
    CacheWarming cache_warming;
    PredictorWarming predictor_warming;
};

/* Finishes what warming has left pending. A pipeline calls this before it uses the machine. */
void machine_flush_warming(Machine *machine);

/* Finishes the calls that parts have put off. A pipeline calls this after it has used the machine.
 */
void machine_flush_parts(Machine *machine);
