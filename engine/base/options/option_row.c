#include "base/options/option_row.h"

#include <ctype.h>
#include <inttypes.h>
#include <stdio.h>
#include <string.h>

#include "base/alloc.h"
#include "base/hash.h"
#include "base/text.h"

const Option *option_find(const Option *table, const char *name)
{
    FOR_EACH_OPTION (row, table)
        if (text_same_name(row->name, name))
            return row;
    return NULL;
}

char *option_path(const char *prefix, const char *name)
{
    return alloc_format("%s%s%s", prefix, *prefix ? "." : "", name);
}

/* Like the guest, every host that we support is little-endian. */
uint64_t option_load(const Option *row, const void *field)
{
    uint64_t value = 0;
    memcpy(&value, field, row->width);
    return value;
}

void option_store(const Option *row, void *field, uint64_t value)
{
    memcpy(field, &value, row->width);
}

uint64_t option_largest(const Option *row)
{
    return row->max ? (uint64_t)row->max : UINT64_MAX >> (64 - 8 * row->width);
}

QuantityText option_format_whole(const Option *row, uint64_t value)
{
    if (row->type == OPTION_SIZE)
        return quantity_format_size(value);
    if (value >= 100000)
        return quantity_format_count(value);
    QuantityText plain;
    snprintf(plain.text, sizeof plain.text, "%" PRIu64, value);
    return plain;
}

void option_describe_range(const Option *row, Buffer *out)
{
    bool whole = row->type != OPTION_NUMBER;
    if (whole)
        buffer_append_text(out, option_format_whole(row, (uint64_t)row->min).text);
    else
        buffer_printf(out, "%.10g", row->min);

    if (!row->max)
        buffer_append_text(out, " or more");
    else if (whole)
        buffer_printf(out, " to %s", option_format_whole(row, option_largest(row)).text);
    else
        buffer_printf(out, " to %.10g", row->max);

    if (row->unit)
        buffer_printf(out, " %s", row->unit);
    if (row->power_of_two)
        buffer_append_text(out, ", a power of two");
    if (row->optional)
        buffer_append_text(out, ", or none");
}

static bool refuse(const Option *row, const char *text, const char *cause, Error *error)
{
    Buffer range = {0};
    option_describe_range(row, &range);
    error_format(error, ERROR_INPUT, "", "%.60s %s; use %s", text, cause, buffer_text(&range));
    buffer_free(&range);
    return false;
}

static bool is_one_of(const char *text, const char *const *names)
{
    for (; *names; names++)
        if (text_same_name(text, *names))
            return true;
    return false;
}

static bool parse_flag(bool *flag, const char *text, Error *error)
{
    static const char *const yes[] = {"true", "yes", "on", "1", NULL};
    static const char *const no[] = {"false", "no", "off", "0", NULL};
    if (!is_one_of(text, yes) && !is_one_of(text, no))
        return error_set(error, ERROR_INPUT, "\"%.60s\" is neither true nor false", text);
    *flag = is_one_of(text, yes);
    return true;
}

static void choose(const Option *row, void *field, size_t index, char *artifact)
{
    option_store(row, field, index);
    if (!row->artifact_distance)
        return;
    free(*option_artifact(row, field));
    *option_artifact(row, field) = artifact;
}

static bool parse_choice(const Option *row, void *field, const char *text, Error *error)
{
    size_t index = 0;
    while (row->choices[index] && !text_same_name(text, row->choices[index]))
        index++;
    Digest digest;
    if (row->choices[index] || (row->artifact_distance && digest_parse(text, &digest))) {
        choose(row, field, index,
               row->choices[index] ? NULL : alloc_format("sha256:%s", digest.hex));
        return true;
    }
    Buffer advice = {0};
    text_suggest(&advice, text, row->choices);
    if (row->artifact_distance && !text_nearest(text, row->choices))
        buffer_append_text(&advice, " For a module of your own, give its file: with curl -F "
                                    "FIELD=@FILE, or with --set-file FIELD=FILE.");
    error_format(error, ERROR_INPUT, "", "there is no \"%.60s\". %s", text, buffer_text(&advice));
    buffer_free(&advice);
    return false;
}

static bool is_time(const Option *row)
{
    return row->unit && strcasecmp(row->unit, "seconds") == 0;
}

static bool parse_whole(const Option *row, void *field, const char *text, Error *error)
{
    uint64_t value;
    if (!(row->type == OPTION_SIZE ? quantity_parse_size : quantity_parse_count)(text, &value,
                                                                                 error))
        return false;
    if (value < (uint64_t)row->min)
        return refuse(row, text, "is too small", error);
    if (value > option_largest(row))
        return refuse(row, text, "is too large", error);
    if (row->power_of_two && value & (value - 1))
        return refuse(row, text,
                      row->type == OPTION_COUNT && value % 1000 == 0
                          ? "is not a power of two (in a count, K is 1000 and Ki is 1024)"
                          : "is not a power of two",
                      error);
    option_store(row, field, value);
    return true;
}

static bool parse_number(const Option *row, double *field, const char *text, Error *error)
{
    double value;
    if (!(is_time(row) ? quantity_parse_seconds : quantity_parse_number)(text, &value, error))
        return false;
    bool is_share = row->max > 0 && row->max <= 1;
    if (is_share && strchr(text, '%') && (value < row->min || value > row->max))
        return error_set(error, ERROR_INPUT, "%.60s is too %s; use %.10g%% to %.10g%%%s", text,
                         value < row->min ? "small" : "large", 100 * row->min, 100 * row->max,
                         row->optional ? ", or none" : "");
    if (value < row->min)
        return refuse(row, text, "is too small", error);
    if (row->max && value > row->max)
        return refuse(row, text,
                      is_share ? "is too large (a percentage needs its % sign)" : "is too large",
                      error);
    *field = value;
    return true;
}

/* Cuts the row's unit, or the start of it, off the end of `text`: "12 cycles", "60s". */
static void drop_unit(const Option *row, char *text)
{
    char *word = text + strlen(text);
    while (word > text && isalpha((unsigned char)word[-1]))
        word--;
    bool is_multiplier = strlen(word) == 1 && strchr("kKmMgGtT", *word);
    if (row->unit && word > text && !is_multiplier &&
        strncasecmp(word, row->unit, strlen(word)) == 0)
        *word = '\0';
}

static bool parse_quantity(const Option *row, void *field, const char *text, Error *error)
{
    static const char *const absent[] = {"none", "null", "off", "false", NULL};
    if (row->optional && is_one_of(text, absent)) {
        memset(field, 0, row->width);
        return true;
    }
    char *bare = text_trim(text);
    double seconds;
    bool has_unit = *bare && isalpha((unsigned char)bare[strlen(bare) - 1]);
    if (is_time(row) && has_unit && quantity_parse_seconds(bare, &seconds, NULL)) {
        free(bare);
        bare = alloc_format("%.15g", seconds);
    }
    drop_unit(row, bare);
    bool parsed = row->type == OPTION_NUMBER ? parse_number(row, field, bare, error)
                                             : parse_whole(row, field, bare, error);
    free(bare);
    return parsed;
}

bool option_parse(const Option *row, void *field, const char *text, Error *error)
{
    if (row->type == OPTION_FLAG)
        return parse_flag(field, text, error);
    if (row->type == OPTION_CHOICE)
        return parse_choice(row, field, text, error);
    return parse_quantity(row, field, text, error);
}
