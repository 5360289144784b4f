/* Single rows of option tables, for code that walks a table itself. */
#pragma once

#include "base/options/option.h"
#include "base/options/quantity.h"

/* The row at `place`, following a table into the one that continues it; NULL at the end. */
static inline const Option *option_at(const Option *place)
{
    while (place && !place->name)
        place = place->members;
    return place;
}

#define FOR_EACH_OPTION(row, table) \
    for (const Option *(row) = option_at(table); (row); (row) = option_at((row) + 1))

/* Finds a row by its name as a user may spell it, or gives NULL. */
const Option *option_find(const Option *table, const char *name);

/* `field` is the row's own storage: the struct's address plus the row's offset. */
uint64_t option_load(const Option *row, const void *field);
void option_store(const Option *row, void *field, uint64_t value);

/* Of a row that has an artifact_distance. The text is owned, and NULL unless it is chosen. */
static inline char **option_artifact(const Option *row, const void *field)
{
    return (char **)((char *)field + row->artifact_distance);
}

/* The largest count or size that the row allows. */
uint64_t option_largest(const Option *row);

/* A count or a size as a user would type it. */
QuantityText option_format_whole(const Option *row, uint64_t value);

/* Appends the range of a count, a size or a number, such as "1 to 64, a power of two". */
void option_describe_range(const Option *row, Buffer *out);

cJSON *option_to_json(const Option *row, const void *field);

/* Reads a flag, a count, a size, a number or a choice from text. The error names no field. */
bool option_parse(const Option *row, void *field, const char *text, Error *error);

/* A new struct of the table's defaults, for options_free and then free(). */
void *options_create(const Option *table);

/* The dotted path of `name` under `prefix`, which may be empty. The caller frees it. */
char *option_path(const char *prefix, const char *name);
