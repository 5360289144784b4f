#include "analysis/compare/settings.h"

#include <string.h>

#include "analysis/stored_definition.h"
#include "base/alloc.h"
#include "base/options/option_row.h"
#include "examples/examples.h"
#include "experiment/definition.h"

enum { DIGITS_OF_A_DIGEST = 12, LONGEST_VALUE_SHOWN = 80 };

typedef struct {
    const cJSON *file_names;
    const TextMap *wanted;
    bool wants_all;
    Settings found;
    Buffer path;
} Walk;

const char *settings_head_path(DefinitionPart part)
{
    static const char *const paths[] = {[PART_PROGRAM] = "binary",
                                        [PART_INPUT] = "",
                                        [PART_MACHINE] = "config.preset",
                                        [PART_METHOD] = "policy.name"};
    return paths[part];
}

const char *settings_short_path(const char *path)
{
    static const char *const prefixes[] = {"config.", "policy.", "input."};
    for (size_t i = 0; i < COUNT_OF(prefixes); i++)
        if (strncmp(path, prefixes[i], strlen(prefixes[i])) == 0)
            return path + strlen(prefixes[i]);
    return path;
}

/* As in definition_identities, a field that is not listed says what the program is to do. */
bool settings_part_of_field(const char *field, DefinitionPart *part)
{
    static const char *const ignored[] = {"name",     "labels", "reference",  "fresh",
                                          "priority", "seed",   "clock_check"};
    for (size_t i = 0; i < COUNT_OF(ignored); i++)
        if (strcmp(field, ignored[i]) == 0)
            return false;
    *part = strcmp(field, "binary") == 0                                   ? PART_PROGRAM
            : strcmp(field, "config") == 0                                 ? PART_MACHINE
            : strcmp(field, "policy") == 0 || strcmp(field, "budget") == 0 ? PART_METHOD
                                                                           : PART_INPUT;
    return true;
}

static void append_value(Buffer *out, const Option *row, const cJSON *value)
{
    uint64_t count;
    Digest digest;
    if (row && (row->type == OPTION_COUNT || row->type == OPTION_SIZE) &&
        json_as_count(value, &count)) {
        buffer_append_text(out, option_format_whole(row, count).text);
    } else if (cJSON_IsString(value) && digest_parse(value->valuestring, &digest)) {
        buffer_printf(out, ARTIFACT_PREFIX "%.*s", DIGITS_OF_A_DIGEST, digest.hex);
    } else if (cJSON_IsString(value)) {
        buffer_append_text(out, value->valuestring);
    } else if (cJSON_IsNull(value) || (cJSON_IsArray(value) && !value->child)) {
        buffer_append_text(out, "none");
    } else if (cJSON_IsArray(value)) {
        for (const cJSON *item = value->child; item; item = item->next) {
            buffer_append_text(out, item == value->child ? "" : " ");
            append_value(out, NULL, item);
        }
    } else {
        char *text = json_print(value);
        buffer_append_text(out, text);
        free(text);
    }
}

static const char *file_name(const Walk *walk, const char *path)
{
    return cJSON_GetStringValue(json_get(walk->file_names, path));
}

static void append_files(Buffer *out, const Walk *walk, const cJSON *files)
{
    const char *archive = file_name(walk, "input.archive");
    buffer_append_text(out, archive ? archive : files->child ? "" : "none");
    for (const cJSON *file = files->child; file && out->size <= LONGEST_VALUE_SHOWN;
         file = file->next) {
        char *path = option_path("input.files", file->string);
        const char *name = file_name(walk, path);
        if (name || !archive)
            buffer_printf(out, "%s%s", out->size ? " " : "", name ? name : file->string);
        free(path);
    }
}

static char *text_of(const Walk *walk, const Option *row, const cJSON *value)
{
    const char *path = buffer_text(&walk->path), *plain = cJSON_GetStringValue(value);
    Buffer text = {0};
    Digest digest;
    /* Long names of builds tend to differ only at their ends. */
    if (plain && digest_parse(plain, &digest) && file_name(walk, path))
        return alloc_text(file_name(walk, path));
    if (cJSON_IsObject(value))
        append_files(&text, walk, value);
    else if (plain && strcmp(path, "binary") == 0 && strstr(plain, EXAMPLE_PREFIX) == plain)
        buffer_append_text(&text, plain + strlen(EXAMPLE_PREFIX));
    else
        append_value(&text, row, value);
    size_t length = text.size;
    if (length > LONGEST_VALUE_SHOWN)
        for (length = LONGEST_VALUE_SHOWN; (text.data[length] & 0xc0) == 0x80;)
            length--;
    char *shown = alloc_format("%.*s", (int)length, buffer_text(&text));
    buffer_free(&text);
    return shown;
}

static void note(Walk *walk, const Option *table, const cJSON *value, const cJSON *usual)
{
    const char *path = buffer_text(&walk->path);
    bool is_default = cJSON_Compare(value, usual, true);
    bool is_wanted = walk->wants_all || (walk->wanted && text_map_get(walk->wanted, path));
    if ((is_default && !is_wanted) || strcmp(path, "config.simplescalar") == 0)
        return;
    Settings *found = &walk->found;
    found->items = alloc_grow(found->items, &found->capacity, found->count + 1, sizeof(Setting));
    found->items[found->count++] =
        (Setting){alloc_text(path), text_of(walk, option_find(table, value->string), value),
                  json_print(value), is_default};
}

/* The table of the object `value`, or NULL for a map. */
static const Option *table_within(const Option *row, const cJSON *value)
{
    const char *name = row && row->type == OPTION_VARIANT ? json_get_text(value, "name") : NULL;
    if (!name)
        return row ? row->members : NULL;
    for (const VariantKind *const *kind = row->variants; *kind; kind++)
        if (strcmp((*kind)->name, name) == 0)
            return (*kind)->options;
    return NULL;
}

/* The defaults of options that exist only while their part or their variant is chosen. NULL if
 * `usual` has them. */
static cJSON *defaults_of_choice(const Option *row, const cJSON *value, const cJSON *usual)
{
    if (!row)
        return NULL;
    bool is_variant = row->type == OPTION_VARIANT;
    const Option *table = table_within(row, value);
    if (!table ||
        !(is_variant ? !cJSON_Compare(json_get(value, "name"), json_get(usual, "name"), true)
                     : row->chosen_by && !usual))
        return NULL;
    void *values = options_create(table);
    if (!is_variant && row->initial)
        options_set_all(table, values, row->initial, NULL);
    cJSON *defaults = options_to_json(table, values);
    options_free(table, values);
    free(values);
    return defaults;
}

static void walk_member(Walk *walk, const Option *table, const cJSON *value, const cJSON *usual);

static void walk_object(Walk *walk, const Option *row, const cJSON *object, const cJSON *usual)
{
    cJSON *defaults = defaults_of_choice(row, object, usual);
    const Option *table = table_within(row, object);
    /* The options of an absent level, such as the latency of an L3 that has no size, mean nothing.
     */
    bool is_absent =
        row && row->type == OPTION_GROUP && row->released && cJSON_IsNull(object->child);
    for (const cJSON *value = object->child; value; value = is_absent ? NULL : value->next) {
        /* A nested variant's name stands for it, as in policy.warmup=mse. */
        if (row && row->type == OPTION_VARIANT && strcmp(value->string, "name") == 0 &&
            strchr(buffer_text(&walk->path), '.'))
            note(walk, NULL, value, json_get(usual, "name"));
        else
            walk_member(walk, table, value, json_get(defaults ? defaults : usual, value->string));
    }
    cJSON_Delete(defaults);
}

static void walk_member(Walk *walk, const Option *table, const cJSON *value, const cJSON *usual)
{
    size_t length = walk->path.size;
    buffer_append_text(&walk->path, length ? "." : "");
    buffer_append_text(&walk->path, value->string);
    if (cJSON_IsObject(value) && strcmp(buffer_text(&walk->path), "input.files") != 0)
        walk_object(walk, option_find(table, value->string), value, usual);
    else
        note(walk, table, value, usual);
    walk->path.size = length;
    walk->path.data[length] = '\0';
}

/* They count as defaults, since nobody chose them, but they set the run apart from a newer one. */
static void walk_implied_options(Walk *walk, const cJSON *definition)
{
    const Option *table =
        table_within(option_find(definition_options, "policy"), json_get(definition, "policy"));
    cJSON *implied = stored_definition_implied_options(definition);
    buffer_append_text(&walk->path, "policy");
    walk->wants_all = true;
    for (const cJSON *value = implied->child; value; value = value->next)
        walk_member(walk, table, value, value);
    cJSON_Delete(implied);
}

/* The definition that has only this part's head. It is null for a preset or a policy that this
 * server no longer has. */
static const cJSON *defaults_for(SettingsSource source, DefinitionPart part)
{
    const char *field = part == PART_MACHINE ? "config" : part == PART_METHOD ? "policy" : NULL;
    const char *head = field ? json_get_text(source.definition, settings_head_path(part)) : NULL;
    char *key = alloc_format("%d %s", part, head ? head : "");
    const cJSON *defaults = json_get(source.defaults, key);
    if (!defaults) {
        cJSON *draft = cJSON_CreateObject();
        char *binary = alloc_format(EXAMPLE_PREFIX "%s", example_at(0).name);
        json_set_text(draft, "binary", binary);
        if (head)
            json_set_text(draft, field, head);
        Limits limits = limits_default();
        Error error;
        Definition *definition = definition_parse(draft, &limits, &error);
        defaults = json_set(source.defaults, key,
                            definition ? definition_to_json(definition) : cJSON_CreateNull());
        definition_free(definition);
        cJSON_Delete(draft);
        free(binary);
    }
    free(key);
    return defaults;
}

static int by_path(const void *first, const void *second)
{
    return strcmp(((const Setting *)first)->path, ((const Setting *)second)->path);
}

Settings settings_of(SettingsSource source, DefinitionPart part, const TextMap *wanted)
{
    Walk walk = {.file_names = source.file_names, .wanted = wanted};
    const cJSON *usual = defaults_for(source, part), *field;
    cJSON_ArrayForEach(field, source.definition)
    {
        DefinitionPart its;
        if (settings_part_of_field(field->string, &its) && its == part)
            walk_member(&walk, definition_options, field, json_get(usual, field->string));
    }
    if (part == PART_METHOD)
        walk_implied_options(&walk, source.definition);
    buffer_free(&walk.path);
    if (walk.found.count)
        qsort(walk.found.items, walk.found.count, sizeof(Setting), by_path);
    return walk.found;
}

const Setting *settings_find(const Settings *settings, const char *path)
{
    return !settings->count ? NULL
                            : bsearch(&(Setting){.path = (char *)path}, settings->items,
                                      settings->count, sizeof(Setting), by_path);
}

void settings_free(Settings *settings)
{
    for (size_t i = 0; i < settings->count; i++) {
        free(settings->items[i].path);
        free(settings->items[i].text);
        free(settings->items[i].key);
    }
    free(settings->items);
    *settings = (Settings){0};
}
