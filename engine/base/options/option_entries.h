/* A table's options by dotted path, in words, for whatever documents them. */
#pragma once

#include "base/options/option.h"

typedef struct {
    const Option *row;
    const char *path;
    const char *initial, *allowed; /* NULL for a group, whose members follow it */
} OptionEntry;

typedef void OptionEntryWriter(const OptionEntry *entry, Buffer *out);

void options_write_entries(const Option *table, const char *prefix, OptionEntryWriter *write,
                           Buffer *out);
