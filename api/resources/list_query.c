#include "api/resources/list_query.h"

#include <errno.h>
#include <math.h>
#include <string.h>

#include "api/http/query.h"
#include "base/text.h"
#include "experiment/definition.h"
#include "experiment/presets.h"
#include "policy/registry.h"

enum { MOST_ID_DIGITS = 18 };

static const char *const statuses[] = {"queued", "running", "done", "failed", "cancelled", NULL};

/* Takes over `names`. */
static bool read_name(const Fields *fields, const char *name, TextList names, int *choice,
                      Error *error)
{
    bool known = query_choice(fields, name, text_list_items(&names), choice, error);
    text_list_free(&names);
    return known;
}

static bool read_names(const Fields *fields, ExperimentFilter *filter, Error *error)
{
    TextList policy_names = {0}, preset_names = {0};
    int status = -1, policy = -1, preset = -1;
    for (const VariantKind *const *kind = policy_kinds; *kind; kind++)
        text_list_add(&policy_names, (*kind)->name);
    if (!read_name(fields, "policy", policy_names, &policy, error))
        return false;
    for (const Preset *known = presets; known->name; known++)
        text_list_add(&preset_names, known->name);
    if (!read_name(fields, "preset", preset_names, &preset, error) ||
        !query_choice(fields, "status", statuses, &status, error))
        return false;
    filter->status = status < 0 ? NULL : statuses[status];
    filter->policy = policy < 0 ? NULL : policy_kinds[policy]->name;
    filter->preset = preset < 0 ? NULL : presets[preset].name;
    return true;
}

/* What follows the id that `text` starts with; NULL if it starts with none. */
static const char *after_id(const char *text)
{
    size_t digits = strspn(text, "0123456789");
    return digits && digits <= MOST_ID_DIGITS && *text != '0' ? text + digits : NULL;
}

static bool read_ids(const Fields *fields, ExperimentFilter *filter, Error *error)
{
    filter->ids = fields_get(fields, "ids");
    if (!filter->ids)
        return true;
    const char *rest = after_id(filter->ids);
    while (rest && *rest == ',')
        rest = after_id(rest + 1);
    return (rest && !*rest) ||
           error_in_field(error, "ids", "ids must be a list such as 4,8,15, not '%.80s'",
                          filter->ids);
}

static bool read_binary(const Fields *fields, ListQuery *query, Error *error)
{
    const char *text = fields_get(fields, "binary");
    Digest digest;
    if (!text)
        return true;
    if (digest_parse(text, &digest))
        query->binary = alloc_format(ARTIFACT_PREFIX "%s", digest.hex);
    else if (strncmp(text, EXAMPLE_PREFIX, strlen(EXAMPLE_PREFIX)) == 0)
        query->binary = alloc_text(text);
    query->filter.binary = query->binary;
    return query->binary ||
           error_in_field(error, "binary", "binary must be sha256:HEX or example:NAME, not '%s'",
                          text);
}

static bool add_label(cJSON *labels, const char *text, Error *error)
{
    const char *separator = strchr(text, '=') ? strchr(text, '=') : strchr(text, ':');
    if (!separator)
        return error_in_field(error, "label", "label must be KEY=VALUE, not '%s'", text);
    char *key = alloc_format("%.*s", (int)(separator - text), text);
    bool is_new =
        !json_get(labels, key) ||
        error_in_field(error, "label", "the query has the label '%s' more than once", key);
    json_set_text(labels, key, separator + 1);
    free(key);
    return is_new;
}

static bool read_labels(const Fields *fields, ListQuery *query, Error *error)
{
    cJSON *labels = cJSON_CreateObject();
    bool read = true;
    for (size_t i = 0; read && i < fields->names.count; i++)
        if (strcmp(fields->names.items[i], "label") == 0)
            read = add_label(labels, fields->values.items[i], error);
    query->filter.labels = query->labels = labels->child ? json_print(labels) : NULL;
    cJSON_Delete(labels);
    return read;
}

static bool read_sort(const Fields *fields, ExperimentOrder *order, Error *error)
{
    TextList names = {0};
    int sort = 1;
    for (const SortKey *key = experiment_sort_keys; key->column; key++) {
        text_list_add(&names, key->column);
        text_list_printf(&names, "-%s", key->column);
    }
    bool known = read_name(fields, "sort", names, &sort, error);
    order->key = &experiment_sort_keys[sort / 2];
    order->ascending = sort % 2 == 0;
    return known;
}

static bool suits(const SortKey *key, const char *value)
{
    if (key->type == SORT_TEXT)
        return true;
    const char *end = strcmp(value, "0") == 0 ? "" : after_id(value);
    errno = 0;
    if (key->type == SORT_NUMBER && !isfinite(strtod(value, (char **)&end)))
        return false;
    return end && end != value && !*end && !errno;
}

static bool read_cursor(const Fields *fields, ExperimentOrder *order, Error *error)
{
    const char *cursor = fields_get(fields, "cursor");
    if (!cursor)
        return true;
    const char *rest = after_id(cursor);
    if (!rest || (*rest && (*rest != ':' || !suits(order->key, rest + 1))))
        return error_in_field(error, "cursor",
                              "the cursor '%.80s' is not from a page in this order; follow `next` "
                              "as it is",
                              cursor);
    order->last_id = strtoll(cursor, NULL, 10);
    order->last_value = *rest ? rest + 1 : NULL;
    return true;
}

ListQuery *list_query_read(const Fields *fields, Error *error)
{
    ListQuery *query = alloc_zeroed(1, sizeof *query);
    ExperimentFilter *filter = &query->filter;
    filter->name = fields_get(fields, "name");
    if (fields_get(fields, "search"))
        filter->search = query->search = text_trim(fields_get(fields, "search"));
    filter->owner = fields_get(fields, "owner");
    if (read_names(fields, filter, error) && read_ids(fields, filter, error) &&
        query_positive(fields, "sweep", &filter->sweep, error) &&
        query_positive(fields, "before", &filter->before, error) &&
        read_binary(fields, query, error) && read_labels(fields, query, error) &&
        read_sort(fields, &query->order, error) && read_cursor(fields, &query->order, error))
        return query;
    list_query_free(query);
    return NULL;
}

void list_query_free(ListQuery *query)
{
    if (!query)
        return;
    free(query->binary);
    free(query->labels);
    free(query->search);
    free(query);
}
