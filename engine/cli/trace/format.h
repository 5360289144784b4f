/* The formats of `axpsim trace`. Each has a file of its own, and a row in command.c. */
#pragma once

#include "cli/trace/trace_file.h"
#include "sim/sim.h"

/* Runs a started Sim to the end of its region and writes that to `file`. It may return early once
 * the file has failed. */
typedef void TraceFormat(Sim *sim, TraceFile *file);

TraceFormat champsim_write_trace, pipeline_write_trace;
