/* The life of a table's values: defaults, reading and release. */
#include "base/options/option.h"

#include <stdio.h>
#include <string.h>

#include "base/alloc.h"
#include "base/options/option_row.h"
#include "base/text.h"
#include "base/words.h"

static bool read_value(const Option *row, void *field, const cJSON *value, const char *path,
                       Error *error);

/* Names the field of an error that has none yet. */
static bool blame(const char *path, Error *error)
{
    if (error)
        error_format(error, ERROR_INPUT, path, "%s: %s", path, error->message);
    return false;
}

static bool refuse(const char *path, const char *cause, Error *error)
{
    return error_in_field(error, path, "%s: %s", path, cause);
}

static bool refuse_name(const char *path, const char *what, const char *name, TextList *known,
                        Error *error)
{
    Buffer advice = {0};
    text_suggest(&advice, name, text_list_items(known));
    error_format(error, ERROR_INPUT, path, "%.200s: there is no %s \"%.60s\". %s", path, what, name,
                 buffer_text(&advice));
    buffer_free(&advice);
    text_list_free(known);
    return false;
}

static bool refuse_unknown_field(const Option *table, const char *name, const char *path,
                                 Error *error)
{
    TextList known = {0};
    FOR_EACH_OPTION (row, table)
        text_list_add(&known, row->name);
    return refuse_name(path, "field", name, &known, error);
}

/* The text that a string, a number or a truth value stands for; NULL for anything else. */
static char *scalar_text(const cJSON *value)
{
    if (cJSON_IsString(value))
        return alloc_text(value->valuestring);
    if (cJSON_IsNumber(value))
        return alloc_format("%.15g", value->valuedouble);
    return cJSON_IsBool(value) || cJSON_IsRaw(value) ? json_print(value) : NULL;
}

/* A fraction is refused as text: whether the user wrote 1.1 or 1.10 is lost by now. */
static char *exact_text(const cJSON *value, const char *path, Error *error)
{
    char *text = scalar_text(value);
    if (!text)
        refuse(path, "expected text", error);
    else if (cJSON_IsNumber(value) && strpbrk(text, ".e"))
        refuse(path, "expected text; put the number in quotes", error);
    else if (!text_is_valid(bytes_of_text(text)))
        refuse(path, "the text is not UTF-8", error);
    else
        return text;
    free(text);
    return NULL;
}

static bool read_scalar(const Option *row, void *field, const cJSON *value, const char *path,
                        Error *error)
{
    char *text = scalar_text(value);
    if (!text)
        return refuse(path, "expected one value, not a list or an object", error);
    bool read = option_parse(row, field, text, error) || blame(path, error);
    free(text);
    return read;
}

static bool read_text(char **field, const cJSON *value, const char *path, Error *error)
{
    char *text = exact_text(value, path, error);
    if (!text)
        return false;
    free(*field);
    *field = text;
    return true;
}

static bool read_list(TextList *list, const cJSON *value, const char *path, Error *error)
{
    text_list_free(list);
    if (!cJSON_IsArray(value)) {
        char *line = exact_text(value, path, error);
        bool split = line && (words_split(line, list, error) || blame(path, error));
        free(line);
        return split;
    }
    for (const cJSON *item = value->child; item; item = item->next) {
        char *text = exact_text(item, path, error);
        if (!text)
            return false;
        text_list_add(list, text);
        free(text);
    }
    return true;
}

static bool read_map(TextMap *map, const cJSON *value, const char *path, Error *error)
{
    if (!cJSON_IsObject(value))
        return refuse(path, "expected an object, such as {\"name\": \"value\"}", error);
    for (const cJSON *member = value->child; member; member = member->next) {
        if (!*member->string || !text_is_valid(bytes_of_text(member->string)))
            return refuse(path, "a name is empty, or is not UTF-8", error);
        char *member_path = option_path(path, member->string);
        char *text = exact_text(member, member_path, error);
        free(member_path);
        if (!text)
            return false;
        text_map_set(map, member->string, text);
        free(text);
    }
    return true;
}

/* Earlier members are all known and all different, so this loop is short. */
static bool repeats_a_name(const cJSON *object, const cJSON *member)
{
    for (const cJSON *earlier = object->child; earlier != member; earlier = earlier->next)
        if (text_same_name(earlier->string, member->string))
            return true;
    return false;
}

static bool read_members(const Option *table, void *values, const cJSON *object,
                         const cJSON *except, const char *prefix, Error *error)
{
    bool read = true;
    for (const cJSON *member = object->child; read && member; member = member->next) {
        const Option *row = option_find(table, member->string);
        char *path = option_path(prefix, row ? row->name : member->string);
        if (repeats_a_name(object, member))
            read = refuse(path, "it is given twice, in different spellings; keep one", error);
        else if (row)
            read = read_value(row, (char *)values + row->offset, member, path, error);
        else if (member != except)
            read = refuse_unknown_field(table, member->string, path, error);
        free(path);
    }
    return read;
}

static bool read_group(const Option *row, void *field, const cJSON *value, const char *path,
                       Error *error)
{
    if (cJSON_IsObject(value))
        return read_members(row->members, field, value, NULL, path, error);
    const Option *first = option_at(row->members);
    char *first_path = option_path(path, first->name);
    bool read = read_value(first, (char *)field + first->offset, value, first_path, error);
    free(first_path);
    return read;
}

static void free_variant(Variant *variant)
{
    if (variant->kind)
        options_free(variant->kind->options, variant->values);
    free(variant->values);
    *variant = (Variant){0};
}

static bool select_variant(const Option *row, Variant *variant, const char *name, const char *path,
                           Error *error)
{
    if (!name)
        return refuse(path, "expected a name, or an object with a \"name\"", error);
    for (const VariantKind *const *kind = row->variants; *kind; kind++) {
        if (!text_same_name(name, (*kind)->name))
            continue;
        if (*kind != variant->kind) {
            void *values = alloc_zeroed(1, (*kind)->size);
            options_init((*kind)->options, values);
            free_variant(variant);
            *variant = (Variant){*kind, values};
        }
        return true;
    }
    TextList known = {0};
    for (const VariantKind *const *kind = row->variants; *kind; kind++)
        text_list_add(&known, (*kind)->name);
    return refuse_name(path, row->name, name, &known, error);
}

static bool read_variant(const Option *row, Variant *variant, const cJSON *value, const char *path,
                         Error *error)
{
    if (!cJSON_IsObject(value))
        return select_variant(row, variant, cJSON_GetStringValue(value), path, error);
    const cJSON *name = value->child;
    while (name && !text_same_name(name->string, "name"))
        name = name->next;
    if ((name || !variant->kind) &&
        !select_variant(row, variant, cJSON_GetStringValue(name), path, error))
        return false;
    return read_members(variant->kind->options, variant->values, value, name, path, error);
}

/* Null clears what is optional, and leaves anything else as it is. */
static bool read_value(const Option *row, void *field, const cJSON *value, const char *path,
                       Error *error)
{
    if (row->type == OPTION_GROUP)
        return read_group(row, field, value, path, error);
    if (cJSON_IsNull(value)) {
        if (row->optional)
            memset(field, 0, row->width);
        return true;
    }
    switch (row->type) {
    case OPTION_TEXT:
        return read_text(field, value, path, error);
    case OPTION_LIST:
        return read_list(field, value, path, error);
    case OPTION_MAP:
        return read_map(field, value, path, error);
    case OPTION_VARIANT:
        return read_variant(row, field, value, path, error);
    default:
        return read_scalar(row, field, value, path, error);
    }
}

bool options_read(const Option *table, void *values, const cJSON *object, const char *prefix,
                  Error *error)
{
    if (!cJSON_IsObject(object))
        return error_in_field(error, prefix, "%s%sexpected a JSON object", prefix,
                              *prefix ? ": " : "");
    return read_members(table, values, object, NULL, prefix, error);
}

/* Turns "a.b" and `text` into {"a": {"b": text}}. */
static cJSON *nest(const char *path, const char *text)
{
    size_t length = strcspn(path, ".");
    char *key = alloc_format("%.*s", (int)length, path);
    cJSON *object = cJSON_CreateObject();
    json_set(object, key, path[length] ? nest(path + length + 1, text) : cJSON_CreateString(text));
    free(key);
    return object;
}

bool options_set(const Option *table, void *values, const char *path, const char *text,
                 Error *error)
{
    if (strlen(path) >= sizeof error->field)
        return error_set(error, ERROR_INPUT, "there is no field \"%.60s...\"", path);
    cJSON *object = nest(path, text);
    bool set = options_read(table, values, object, "", error);
    cJSON_Delete(object);
    return set;
}

bool options_set_all(const Option *table, void *values, const char *settings, Error *error)
{
    TextList words = {0};
    bool set = words_split(settings, &words, error);
    for (size_t i = 0; set && i < words.count; i++) {
        char *text = words.items[i];
        const char *path = strsep(&text, "=");
        set = text ? options_set(table, values, path, text, error)
                   : error_set(error, ERROR_INPUT, "\"%.60s\" is not of the form PATH=VALUE", path);
    }
    text_list_free(&words);
    return set;
}

static bool set_initial(const Option *row, void *field, Error *error)
{
    if (row->type == OPTION_GROUP)
        return options_set_all(row->members, field, row->initial, error);
    cJSON *initial = cJSON_CreateString(row->initial);
    bool set = read_value(row, field, initial, row->name, error);
    cJSON_Delete(initial);
    return set;
}

void options_init(const Option *table, void *values)
{
    FOR_EACH_OPTION (row, table) {
        void *field = (char *)values + row->offset;
        if (row->type == OPTION_GROUP)
            options_init(row->members, field);
        Error error;
        if (row->initial && !set_initial(row, field, &error)) {
            /* No input can cause this: the table itself is wrong. */
            fprintf(stderr, "axpsim: bad default of %s: %s\n", row->name, error.message);
            abort();
        }
    }
}

void *options_create(const Option *table)
{
    size_t size = 0;
    FOR_EACH_OPTION (row, table)
        if (row->offset + row->width > size)
            size = row->offset + row->width;
    void *values = alloc_zeroed(1, size);
    options_init(table, values);
    return values;
}

void options_free(const Option *table, void *values)
{
    FOR_EACH_OPTION (row, table) {
        void *field = (char *)values + row->offset;
        if (row->type == OPTION_TEXT)
            free(*(char **)field);
        else if (row->artifact_distance)
            free(*option_artifact(row, field));
        else if (row->type == OPTION_LIST)
            text_list_free(field);
        else if (row->type == OPTION_MAP)
            text_map_free(field);
        else if (row->type == OPTION_GROUP)
            options_free(row->members, field);
        else if (row->type == OPTION_VARIANT)
            free_variant(field);
    }
}
