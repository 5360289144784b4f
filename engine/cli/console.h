/* Shares the terminal between the guest's output and a progress bar on standard error. */
#pragma once

#include "experiment/run.h"

typedef struct {
    bool quiet, wants_bar, bar_shown;
    bool logs_progress;  /* where there can be no bar, it prints a line now and then */
    const char *subject; /* what the progress is of, or NULL */
    bool shares_output;  /* standard output goes where standard error does */
    bool mid_line;       /* the guest has left a line unfinished there */
    unsigned pass;
    double pass_start, last_drawn;
    int write_error; /* the errno of the first failure to pass output on, or 0 */
} Console;

Console console_open(bool quiet);
void console_write(Console *console, int stream, Bytes bytes);
void console_show_progress(Console *console, const Progress *progress);

/* Shows a text in the bar's place. */
void console_show_status(Console *console, const char *format, ...) PRINTF_LIKE(2);
void console_show_runs(Console *console, double ended, double total);

/* Prints a line that stays, unless the console is quiet. */
void console_say(Console *console, const char *format, ...) PRINTF_LIKE(2);

/* Removes the bar, and leaves standard error at the start of a line. */
void console_finish(Console *console);
