#include "analysis/extras.h"

#include <string.h>

#include "base/alloc.h"
#include "base/options/option_row.h"
#include "base/text.h"
#include "experiment/definition.h"

static const ExtraField *find_name(const ExtraField *table, const char *name)
{
    for (; table->name; table++)
        if (text_same_name(table->name, name))
            return table;
    return NULL;
}

const ExtraField *extras_find(const ExtraField *table, const char *path)
{
    char *name = alloc_format("%.*s", (int)strcspn(path, "."), path);
    const ExtraField *field = find_name(table, name);
    free(name);
    return field;
}

/* Sets a member and takes over `value`. Two objects are merged, keeping the order of the first. */
static void overlay(cJSON *object, const char *key, cJSON *value)
{
    cJSON *old = json_get(object, key);
    if (!cJSON_IsObject(old) || !cJSON_IsObject(value)) {
        json_set(object, key, value);
        return;
    }
    for (cJSON *member; (member = value->child);) {
        char *name = alloc_text(member->string);
        overlay(old, name, cJSON_DetachItemViaPointer(value, member));
        free(name);
    }
    cJSON_Delete(value);
}

static cJSON *wrap(const char *key, size_t length, cJSON *value)
{
    char *name = alloc_format("%.*s", (int)length, key);
    cJSON *object = cJSON_CreateObject();
    cJSON_AddItemToObject(object, name, value);
    free(name);
    return object;
}

/* `rest` is empty or starts with a dot. */
static cJSON *nest(const char *rest, cJSON *value)
{
    if (!*rest++)
        return value;
    size_t length = strcspn(rest, ".");
    return wrap(rest, length, nest(rest + length, value));
}

/* Adds `value`, or each of its items, to what `lists` has under `key`, and takes it over. */
static void append(cJSON *lists, const char *key, cJSON *value)
{
    cJSON *list = json_get(lists, key);
    if (!cJSON_IsArray(list)) {
        cJSON *first = cJSON_Duplicate(list, true);
        list = json_set(lists, key, cJSON_CreateArray());
        cJSON_AddItemToArray(list, first);
    }
    if (!cJSON_IsArray(value)) {
        cJSON_AddItemToArray(list, value);
        return;
    }
    while (value->child)
        cJSON_AddItemToArray(list, cJSON_DetachItemViaPointer(value, value->child));
    cJSON_Delete(value);
}

static cJSON *value_from_text(const ExtraField *field, const char *path, const char *text,
                              Error *error)
{
    char first = text[strspn(text, " \t\r\n")];
    /* All the lists together can only be JSON, which may start with a comment. */
    const char *starts = field->kind == EXTRA_LISTS && !strchr(path, '.') ? "{[#/`" : "{[";
    if (field->kind == EXTRA_TEXT || !first || !strchr(starts, first))
        return cJSON_CreateString(text);
    cJSON *value = json_parse_document(bytes_of_text(text), JSON_DEFAULT_DEPTH, error);
    if (!value)
        error_format(error, error->kind, path, "%s: %s", path, error->message);
    return value;
}

bool extras_set(cJSON *extras, const ExtraField *field, const char *path, const char *text,
                Error *error)
{
    const char *rest = path + strcspn(path, ".");
    if (field->kind != EXTRA_LISTS && strlen(path) >= sizeof error->field)
        return error_in_field(error, field->name, "there is no field \"%.60s...\"", path);
    cJSON *value = value_from_text(field, path, text, error);
    if (!value)
        return false;
    cJSON *lists = json_get(extras, field->name);
    if (field->kind != EXTRA_LISTS || !*rest)
        overlay(extras, field->name, nest(rest, value));
    else if (json_get(lists, rest + 1))
        append(lists, rest + 1, value);
    else
        overlay(extras, field->name, wrap(rest + 1, strlen(rest + 1), value));
    return true;
}

/* The definition's own check would not know to suggest one of these fields. */
static bool check_spelling(const ExtraField *table, const char *name, Error *error)
{
    TextList known = {0};
    FOR_EACH_OPTION (row, definition_options)
        text_list_add(&known, row->name);
    for (const ExtraField *field = table; field->name; field++)
        text_list_add(&known, field->name);
    const char *nearest = text_nearest(name, text_list_items(&known));
    const ExtraField *meant = nearest ? find_name(table, nearest) : NULL;
    text_list_free(&known);
    return !meant ||
           error_in_field(error, name, "%.60s: there is no field \"%.60s\". Did you mean \"%s\"?",
                          name, name, meant->name);
}

static bool take_field(cJSON *extras, const ExtraField *field, cJSON *draft, Error *error)
{
    cJSON *found = NULL;
    for (cJSON *member = draft->child; member; member = member->next) {
        if (!text_same_name(member->string, field->name))
            continue;
        if (found)
            return error_in_field(error, field->name,
                                  "%s: it is given twice, in different spellings; keep one",
                                  field->name);
        found = member;
    }
    if (!found)
        return true;
    cJSON *over = cJSON_DetachItemFromObjectCaseSensitive(extras, field->name);
    cJSON_AddItemToObject(extras, field->name, cJSON_DetachItemViaPointer(draft, found));
    if (over)
        overlay(extras, field->name, over);
    return true;
}

bool extras_take(cJSON *extras, const ExtraField *table, cJSON *draft, Error *error)
{
    for (const ExtraField *field = table; field->name; field++)
        if (!take_field(extras, field, draft, error))
            return false;
    const cJSON *unknown = draft->child;
    while (unknown && option_find(definition_options, unknown->string))
        unknown = unknown->next;
    return !unknown || check_spelling(table, unknown->string, error);
}
