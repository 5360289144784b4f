/* Makes archives in memory, including such as no careful tool would. */
#pragma once

#include "base/buffer.h"

typedef enum {
    ENTRY_FILE,
    ENTRY_FOLDER,
    ENTRY_SYMBOLIC_LINK,
    ENTRY_HARD_LINK,
    ENTRY_DEVICE
} EntryKind;

typedef struct {
    const char *name;
    const char *text; /* the contents, or a link's target */
    EntryKind kind;
    size_t size; /* if the contents are longer than `text`; zeros follow it */
} Entry;

/* The format is "pax", "gnutar" or "zip", and the filter "gzip", "xz" and so on, or NULL.
 * The entries end with one that has no name. */
Buffer archive_of(const char *format, const char *filter, const Entry *entries);

Buffer compressed(const char *filter, Bytes bytes);
