#include "cli/console.h"

#include <errno.h>
#include <math.h>
#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/ioctl.h>
#include <sys/stat.h>
#include <unistd.h>

#include "base/clock.h"
#include "base/options/quantity.h"

#define CLEAR_LINE "\r\033[K"
#define SECONDS_BETWEEN_DRAWS 0.2

enum { BAR_CELLS = 24, SECONDS_BETWEEN_LINES = 10, LONGEST_STATUS = 256 };

static bool streams_are_same_file(void)
{
    struct stat output;
    struct stat errors;
    return fstat(STDOUT_FILENO, &output) == 0 && fstat(STDERR_FILENO, &errors) == 0 &&
           output.st_dev == errors.st_dev && output.st_ino == errors.st_ino;
}

Console console_open(bool quiet)
{
    const char *terminal = getenv("TERM");
    bool capable = isatty(STDERR_FILENO) && terminal && strcmp(terminal, "dumb") != 0;
    return (Console){.quiet = quiet,
                     .wants_bar = capable && !quiet,
                     .shares_output = streams_are_same_file(),
                     .last_drawn = clock_seconds(CLOCK_MONOTONIC)};
}

static void hide_bar(Console *console)
{
    if (console->bar_shown)
        fputs(CLEAR_LINE, stderr);
    console->bar_shown = false;
}

void console_write(Console *console, int stream, Bytes bytes)
{
    if (!bytes.size)
        return;
    if (stream == STDERR_FILENO || console->shares_output) {
        hide_bar(console);
        console->mid_line = bytes.data[bytes.size - 1] != '\n';
    }
    FILE *file = stream == STDERR_FILENO ? stderr : stdout;
    bool written = fwrite(bytes.data, bytes.size, 1, file) == 1 && fflush(file) == 0;
    if (!written && !console->write_error)
        console->write_error = errno;
}

static void append_bar(Buffer *line, double fraction)
{
    buffer_append_text(line, "[");
    for (int cell = 0; cell < BAR_CELLS; cell++)
        buffer_append_text(line, cell < fraction * BAR_CELLS ? "#" : ".");
    buffer_printf(line, "] %3.0f%%, ", 100 * fraction);
}

static void describe(const Progress *progress, double seconds, Buffer *line)
{
    buffer_printf(line, "%s: ", progress->phase);
    if (!isnan(progress->fraction))
        append_bar(line, progress->fraction);
    buffer_printf(line, "%s instructions",
                  quantity_format_rounded((double)progress->position).text);
    if (progress->fraction > 0.01)
        buffer_printf(line, ", %.0f s left", ceil(seconds / progress->fraction - seconds));
}

static int terminal_width(void)
{
    struct winsize size;
    return ioctl(STDERR_FILENO, TIOCGWINSZ, &size) == 0 && size.ws_col ? size.ws_col : 80;
}

static bool is_due(const Console *console)
{
    double seconds = clock_seconds(CLOCK_MONOTONIC) - console->last_drawn;
    if (console->quiet || console->mid_line)
        return false;
    return console->wants_bar ? seconds >= SECONDS_BETWEEN_DRAWS
                              : console->logs_progress && seconds >= SECONDS_BETWEEN_LINES;
}

void console_show_status(Console *console, const char *format, ...)
{
    if (!is_due(console))
        return;
    char line[LONGEST_STATUS];
    int length = console->subject ? snprintf(line, sizeof line, "%.80s: ", console->subject) : 0;
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(line + length, sizeof line - (size_t)length, format, arguments);
    va_end(arguments);
    if (console->wants_bar)
        fprintf(stderr, CLEAR_LINE "%.*s", terminal_width() - 1, line);
    else
        fprintf(stderr, "axpsim: %s\n", line);
    console->bar_shown = console->wants_bar;
    console->last_drawn = clock_seconds(CLOCK_MONOTONIC);
}

void console_show_progress(Console *console, const Progress *progress)
{
    double now = clock_seconds(CLOCK_MONOTONIC);
    if (progress->pass != console->pass) {
        console->pass = progress->pass;
        console->pass_start = now;
    }
    if (!is_due(console))
        return;
    Buffer line = {0};
    describe(progress, now - console->pass_start, &line);
    console_show_status(console, "%s", buffer_text(&line));
    buffer_free(&line);
}

void console_show_runs(Console *console, double ended, double total)
{
    Buffer bar = {0};
    /* The next call may be long in coming. */
    if (console->wants_bar)
        console->last_drawn = 0;
    append_bar(&bar, ended / total);
    console_show_status(console, "%s%.0f of %.0f runs", buffer_text(&bar), ended, total);
    buffer_free(&bar);
}

void console_say(Console *console, const char *format, ...)
{
    if (console->quiet)
        return;
    console_finish(console);
    va_list arguments;
    va_start(arguments, format);
    fputs("axpsim: ", stderr);
    vfprintf(stderr, format, arguments);
    fputs("\n", stderr);
    va_end(arguments);
}

void console_finish(Console *console)
{
    hide_bar(console);
    if (console->mid_line)
        fputs("\n", stderr);
    console->mid_line = false;
}
