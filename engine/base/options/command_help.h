/* The text of --help. */
#pragma once

#include <stdio.h>

#include "base/options/command.h"

/* `path` is the command as it is typed, such as "axpsimd token create". `common` has the options
 * that the parser itself handles. */
void command_print_help(FILE *file, const Command *command, const char *path, const Option *common);

/* Appends what follows the command in its usage line, with a space before it. */
void command_describe_usage(const Command *command, Buffer *out);

/* Appends what stands for an option's value, such as "FILE"; nothing for a flag. */
void command_describe_value(const Option *row, Buffer *out);
