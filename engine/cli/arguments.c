#include "cli/arguments.h"

#include "experiment/presets.h"
#include "guest/loader/sysroot.h"
#include "policy/registry.h"

#define ROW(name, field) OPTION_NAMED(name, Arguments, field)

/* Add a row at the end of the last table, so that each abbreviation keeps its meaning. */
#define DEFINITION_ROWS                                                                           \
    {ROW("config", config), OPTION_TEXT, .unit = "PRESET|FILE",                                   \
     .help = "The machine: a preset, JSON, or sim-outorder flags. The default is " DEFAULT_PRESET \
             "."},                                                                                \
        {ROW("policy", policy), OPTION_TEXT, .unit = "NAME",                                      \
         .help = "How to simulate. The default is " DEFAULT_POLICY "."},                          \
        {ROW("set", settings), OPTION_LIST, .unit = "PATH=VALUE",                                 \
         .help = "Sets any field of the experiment. It may be repeated."},                        \
        {ROW("set-file", file_settings), OPTION_LIST, .unit = "PATH=FILE",                        \
         .help = "Sets a field to a file: its text, or a part of your own. It may be repeated."}, \
        {ROW("experiment", experiment), OPTION_TEXT, .unit = "FILE",                              \
         .help = "Start from a definition in JSON."},                                             \
        {ROW("dir", folder), OPTION_TEXT, .unit = "DIR|ARCHIVE",                                  \
         .help = "The program's working directory: a folder, or a tar or zip archive."},          \
    {                                                                                             \
        ROW("stdin", standard_input), OPTION_TEXT,                                                \
            .unit = "FILE", .help = "The program's standard input; - reads a pipe."               \
    }

static const Option last_options[] = {
    {ROW("threads", threads), OPTION_COUNT, .min = 1,
     .help = "Use at most N threads. It never changes the numbers."},
    {ROW("limit", limits), OPTION_GROUP, .members = limit_options, .unit = "NAME=VALUE",
     .help = "Sets one of the limits below. It may be repeated."},
    {ROW("sysroot", sysroot), OPTION_TEXT, .unit = "DIR",
     .help =
         "Where the libraries of dynamic programs are. The default is " SYSROOT_DEFAULT_FOLDER "."},
    {ROW("store", store), OPTION_TEXT, .unit = "DIR|none",
     .help = "Where to keep profiles for later runs. The default is $AXPSIM_STORE, or "
             "~/.cache/axpsim."},
    {ROW("interpret", interpret), OPTION_FLAG,
     .help = "Use the reference interpreter, not translated code."},
    {ROW("dry-run", dry_run), OPTION_FLAG,
     .help = "Print the definition with every default, and run nothing."},
    {ROW("quiet", quiet), OPTION_FLAG, .help = "Show neither the progress nor the summary."},
    {ROW("server", server), OPTION_TEXT, .unit = "URL",
     .help = "Do it on this server, with the token in $AXPSIM_TOKEN."},
    {ROW("retry-time", retry_seconds), OPTION_COUNT, .min = 1, .max = 1e6, .unit = "SECONDS",
     .help = "How long to keep trying a server that does not answer. The default is 600, or 3 "
             "until its first answer."},
    {0},
};

const Option argument_options[] = {
    DEFINITION_ROWS,
    {ROW("output", output_folder), OPTION_TEXT, .unit = "DIR",
     .help =
         "Where to save the files that the program writes. The default is a new temporary folder."},
    {ROW("json", result_path), OPTION_TEXT, .unit = "FILE",
     .help = "Write the result as JSON; - is standard output."},
    {ROW("samples", samples_path), OPTION_TEXT, .unit = "FILE",
     .help = "Write the samples as JSON, or as CSV if the name ends in .csv."},
    {ROW("functions", functions_path), OPTION_TEXT, .unit = "FILE",
     .help = "Write the table of functions as JSON."},
    {ROW("hottest", hottest), OPTION_COUNT,
     .help = "Show the N functions that took the most cycles."},
    {.members = last_options},
};

const Option multiple_run_options[] = {
    DEFINITION_ROWS,
    {ROW("vary", varied), OPTION_LIST, .unit = "PATH=A,B",
     .help = "Gives a field several values; @FILE stands for a file. It may be repeated."},
    {ROW("json", result_path), OPTION_TEXT, .unit = "FILE",
     .help = "Also write the report as JSON; - is standard output."},
    {.members = last_options},
};
