/* A command's manual page, in roff, from the same texts and tables as its --help. */
#pragma once

#include "base/options/command.h"

/* `path` is the command as it is typed, such as "axpsimd token create". */
void manual_page_write(Buffer *out, const Command *command, const char *path, const char *version);

/* The page's name, such as "axpsimd-token-create". The caller frees it. */
char *manual_page_name(const char *path);
