/* The process that simulates: `axpsim worker --child`. It is a freshly executed program with an
 * empty environment, so it never holds the worker's connection or credentials. */
#pragma once

/* Waits on `channel` for one job, runs it, and returns the exit status. */
int child_main(int channel);
