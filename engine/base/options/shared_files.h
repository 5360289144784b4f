/* What is installed under PREFIX/share for a program: its manual pages and its completion. */
#pragma once

#include "base/options/completion.h"

/* A hidden subcommand, whose `run` calls shared_files_write with its operand. */
#define SHARED_FILES_COMMAND(function)                                                            \
    {                                                                                             \
        "write-shared-files", .operand = {OPERAND_REQUIRED, "DIR", "a folder"}, .run = (function) \
    }

/* Writes into the folders man/man1 and bash-completion/completions of `folder`, which must exist.
 */
bool shared_files_write(const Command *program, const char *version, Suggester *suggest,
                        const char *folder, Error *error);
