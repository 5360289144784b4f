/* The subcommands of axpsim. Each gets its own name as argv[0], and returns the exit status. */
#pragma once

/* For our own errors, as env and docker have it, so that the guest keeps the usual statuses. */
enum { EXIT_OWN_ERROR = 125, EXIT_SIGNAL_BASE = 128 };

int run_command(int argc, char **argv);
int policies_command(int argc, char **argv);
int presets_command(int argc, char **argv);
int examples_command(int argc, char **argv);
int options_command(int argc, char **argv);
