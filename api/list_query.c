#include "api/list_query.h"

#include <string.h>

#include "base/quantity.h"
#include "base/text.h"
#include "experiment/catalogue.h"
#include "experiment/definition.h"

static const char *const statuses[] = {"queued", "running", "done", "failed", "cancelled", NULL};
static const char *const formats[] = {[FORMAT_JSON] = "json", [FORMAT_CSV] = "csv", NULL};

/* A slip in a name is an error, where it could have been a list that is silently empty. */
static bool read_choice(const Fields *fields, const char *name, const char *const *choices,
                        const char **choice, Error *error)
{
    const char *text = fields_get(fields, name);
    for (const char *const *known = choices; text && *known; known++)
        if (text_same_name(text, *known))
            *choice = *known;
    if (!text || *choice)
        return true;
    Buffer advice = {0};
    text_suggest(&advice, text, choices);
    error_format(error, ERROR_INPUT, name, "there is no %s '%s'. %s", name, text,
                 buffer_text(&advice));
    buffer_free(&advice);
    return false;
}

static bool read_policy(const Fields *fields, ListQuery *query, Error *error)
{
    if (!fields_get(fields, "policy"))
        return true;
    cJSON *policies = catalogue_policies();
    TextList names = {0};
    for (const cJSON *policy = policies->child; policy; policy = policy->next)
        text_list_add(&names, json_get_text(policy, "name"));
    const char *name = NULL;
    bool known = read_choice(fields, "policy", text_list_items(&names), &name, error);
    query->filter.policy = query->policy = name ? alloc_text(name) : NULL;
    text_list_free(&names);
    cJSON_Delete(policies);
    return known;
}

static bool read_positive(const Fields *fields, const char *name, uint64_t *number, Error *error)
{
    const char *text = fields_get(fields, name);
    if (text && (!quantity_parse_count(text, number, NULL) || !*number || *number > INT64_MAX))
        return error_in_field(error, name, "%s must be a whole number from 1 up, not '%s'", name,
                              text);
    return true;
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

ListQuery *list_query_read(const Fields *fields, Error *error)
{
    ListQuery *query = alloc_zeroed(1, sizeof *query);
    const char *format = NULL;
    uint64_t before = 0;
    uint64_t limit = 0;
    if (!read_choice(fields, "status", statuses, &query->filter.status, error) ||
        !read_choice(fields, "format", formats, &format, error) ||
        !read_positive(fields, "before", &before, error) ||
        !read_positive(fields, "limit", &limit, error) || !read_policy(fields, query, error) ||
        !read_binary(fields, query, error) || !read_labels(fields, query, error)) {
        list_query_free(query);
        return NULL;
    }
    query->format = format == formats[FORMAT_CSV] ? FORMAT_CSV : FORMAT_JSON;
    query->filter.name = fields_get(fields, "name");
    query->filter.before = (int64_t)before;
    query->filter.limit = limit;
    return query;
}

void list_query_free(ListQuery *query)
{
    if (!query)
        return;
    free(query->policy);
    free(query->binary);
    free(query->labels);
    free(query);
}
