/* Reads a .simpoints or .weights file: one value and its cluster a line. It takes them as editors
 * and spreadsheets leave them; docs/methods/simpoint.md lists the forms. */
#pragma once

#include "base/buffer.h"

typedef struct {
    size_t line; /* from 1 */
    uint32_t cluster;
    union {
        uint64_t interval;
        double weight;
    };
} Row;

typedef struct {
    Row *rows; /* by cluster, no two of which are the same */
    size_t count, capacity;
} Table;

typedef struct {
    const char *field; /* that holds the text, for errors */
    const char *layout;
    bool (*read_value)(const char *text, Row *row, Error *error);
} TableFormat;

extern const TableFormat simpoints_format, weights_format;

/* Fills a zeroed table, whose rows the caller frees whether or not this succeeds. */
bool table_read(const TableFormat *format, const char *text, Table *table, Error *error);

/* Puts the field and the line before the message that `error` holds, and gives false. */
bool table_blame(const TableFormat *format, size_t line, Error *error);
