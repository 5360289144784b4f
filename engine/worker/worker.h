/* The `axpsim worker` command: claims queued experiments from PostgreSQL, one at a time, and runs
 * each in a child process. */
#pragma once

/* `argv[0]` is "worker". Returns the exit status. */
int worker_main(int argc, char **argv);
