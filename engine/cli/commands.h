/* The subcommands of axpsim. main.c lists them. */
#pragma once

#include "base/options/command.h"

/* For our own errors, as env and docker have it, so that the guest keeps the usual statuses. */
enum { EXIT_OWN_ERROR = 125, EXIT_SIGNAL_BASE = 128 };

extern const Command run_command, sweep_command, gate_command, trace_command;
extern const Command examples_command, policies_command, presets_command, options_command;
extern const Command sim_outorder_command, sim_cache_command, sim_bpred_command,
    sim_profile_command, sim_fast_command, sim_safe_command;
