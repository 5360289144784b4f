/* The inside of a Machine, for the pipeline that runs on it. */
#pragma once

#include "uarch/branch_unit.h"
#include "uarch/hierarchy.h"
#include "uarch/late_warming.h"
#include "uarch/machine.h"

struct Machine {
    MachineConfig config;
    Counters counters;
    Hierarchy hierarchy;
    BranchUnit branches;
    LateWarming late;
};
