/* A script that completes a program's commands, options and values in bash, from its tables. */
#pragma once

#include "base/options/command.h"

/* Appends, each after a space, the values that the tables do not list: of the option `row`, or of
 * the command's operand if that is NULL. */
typedef void Suggester(const Command *command, const Option *row, Buffer *out);

/* `suggest` may be NULL. */
void completion_write(Buffer *out, const Command *program, Suggester *suggest);

/* For a Suggester: appends "PATH=" for each option of a table, and "PATH=VALUE" for its choices. */
void completion_append_settings(Buffer *out, const Option *table, const char *prefix);
