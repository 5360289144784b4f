/* A table's values as canonical JSON, and its rows as JSON Schema. */
#include <string.h>

#include "base/alloc.h"
#include "base/json_texts.h"
#include "base/options/option_row.h"

typedef enum { FORM_CANONICAL, FORM_IDENTITY } Form;

static cJSON *row_to_json(const Option *row, const void *field, Form form);

static bool is_chosen(const Option *table, const Option *group, const char *values)
{
    const Option *choice = option_find(table, group->chosen_by);
    const char *name = choice->choices[option_load(choice, values + choice->offset)];
    return name && strcmp(name, group->name) == 0;
}

static bool is_as_released(const Option *row, const char *field)
{
    if (row->type == OPTION_VARIANT)
        return strcmp(((const Variant *)field)->kind->name, row->released) == 0;
    const Option *leaf = row->type == OPTION_GROUP ? option_at(row->members) : row;
    uint64_t released = 0;
    Error error;
    if (!option_parse(leaf, &released, row->released, &error))
        abort();
    return memcmp(field + (leaf == row ? 0 : leaf->offset), &released, leaf->width) == 0;
}

static cJSON *add_values(cJSON *object, const Option *table, const char *values, Form form)
{
    FOR_EACH_OPTION (row, table) {
        const char *field = values + row->offset;
        if ((row->chosen_by && !is_chosen(table, row, values)) ||
            (row->omitted_if_empty && !((const TextMap *)field)->count))
            continue;
        if (form == FORM_CANONICAL || !row->released || !is_as_released(row, field))
            json_set(object, row->name, row_to_json(row, field, form));
    }
    return object;
}

static cJSON *variant_to_json(const Variant *variant, Form form)
{
    if (!variant->kind)
        return cJSON_CreateNull();
    cJSON *object = cJSON_CreateObject();
    json_set_text(object, "name", variant->kind->name);
    return add_values(object, variant->kind->options, variant->values, form);
}

static cJSON *row_to_json(const Option *row, const void *field, Form form)
{
    if (row->optional && !option_load(row, field))
        return cJSON_CreateNull();
    switch (row->type) {
    case OPTION_FLAG:
        return cJSON_CreateBool(*(const bool *)field);
    case OPTION_NUMBER:
        return json_number(*(const double *)field);
    case OPTION_CHOICE:
        return json_text(row->choices[option_load(row, field)]
                             ? row->choices[option_load(row, field)]
                             : *option_artifact(row, field));
    case OPTION_TEXT:
        return json_text(*(char *const *)field);
    case OPTION_LIST:
        return json_of_texts(text_list_items(field));
    case OPTION_MAP:
        return json_of_map(field);
    case OPTION_GROUP:
        return add_values(cJSON_CreateObject(), row->members, field, form);
    case OPTION_VARIANT:
        return variant_to_json(field, form);
    default:
        return json_count(option_load(row, field));
    }
}

cJSON *option_to_json(const Option *row, const void *field)
{
    return row_to_json(row, field, FORM_CANONICAL);
}

cJSON *options_to_json(const Option *table, const void *values)
{
    return add_values(cJSON_CreateObject(), table, values, FORM_CANONICAL);
}

cJSON *options_identity(const Option *table, const void *values)
{
    return add_values(cJSON_CreateObject(), table, values, FORM_IDENTITY);
}

static const struct {
    const char *kind;
    const char *json_types[4];
} schema_types[] = {
    [OPTION_FLAG] = {"flag", {"boolean"}},
    [OPTION_COUNT] = {"count", {"integer", "string"}},
    [OPTION_SIZE] = {"size", {"integer", "string"}},
    [OPTION_NUMBER] = {"number", {"number", "string"}},
    [OPTION_CHOICE] = {"choice", {"string"}},
    [OPTION_TEXT] = {"text", {"string", "null"}},
    [OPTION_LIST] = {"list", {"array", "string"}},
    [OPTION_MAP] = {"map", {"object"}},
    [OPTION_GROUP] = {"group", {"object", "string"}},
    [OPTION_VARIANT] = {"variant", {"object", "string"}},
};

static cJSON *schema_of_type(const char *type)
{
    cJSON *schema = cJSON_CreateObject();
    json_set_text(schema, "type", type);
    return schema;
}

static cJSON *row_schema(const Option *row, const void *field);

/* Adds to the schema's `properties`, taking the defaults from `values`. */
static void add_properties(cJSON *schema, const Option *table, const void *values)
{
    cJSON *properties = json_get(schema, "properties");
    if (!properties)
        properties = cJSON_AddObjectToObject(schema, "properties");
    FOR_EACH_OPTION (row, table)
        json_set(properties, row->name, row_schema(row, (const char *)values + row->offset));
    cJSON_AddFalseToObject(schema, "additionalProperties");
}

static void add_default_properties(cJSON *schema, const Option *table)
{
    void *defaults = options_create(table);
    add_properties(schema, table, defaults);
    options_free(table, defaults);
    free(defaults);
}

static void add_variants(cJSON *schema, const Option *row)
{
    cJSON *alternatives = cJSON_AddArrayToObject(schema, "anyOf");
    cJSON *bare_name = schema_of_type("string");
    cJSON *names = cJSON_AddArrayToObject(bare_name, "enum");
    cJSON_AddItemToArray(alternatives, bare_name);
    for (const VariantKind *const *kind = row->variants; *kind; kind++) {
        cJSON_AddItemToArray(names, json_text((*kind)->name));
        cJSON *alternative = schema_of_type("object");
        json_set_text(alternative, "description", (*kind)->help);
        cJSON *properties = cJSON_AddObjectToObject(alternative, "properties");
        json_set_text(cJSON_AddObjectToObject(properties, "name"), "const", (*kind)->name);
        add_default_properties(alternative, (*kind)->options);
        cJSON_AddItemToArray(alternatives, alternative);
    }
}

static void add_range(cJSON *schema, const Option *row)
{
    json_set_number(schema, "minimum", row->min);
    if (row->max)
        json_set_number(schema, "maximum", row->max);
    if (row->power_of_two)
        cJSON_AddTrueToObject(schema, "x-power-of-two");
    if (row->unit || row->type == OPTION_SIZE)
        json_set_text(schema, "x-unit", row->unit ? row->unit : "bytes");
}

static cJSON *row_schema(const Option *row, const void *field)
{
    cJSON *schema = cJSON_CreateObject();
    cJSON *types = json_set(schema, "type", json_of_texts(schema_types[row->type].json_types));
    if (row->optional)
        cJSON_AddItemToArray(types, json_text("null"));
    json_set_text(schema, "x-kind", schema_types[row->type].kind);
    json_set_text(schema, "description", row->help);
    if (row->chosen_by)
        json_set_text(schema, "x-chosen-by", row->chosen_by);
    if (row->artifact_distance)
        cJSON_AddTrueToObject(schema, "x-module");
    if (row->type != OPTION_GROUP)
        json_set(schema, "default", option_to_json(row, field));

    if (row->type == OPTION_COUNT || row->type == OPTION_SIZE || row->type == OPTION_NUMBER)
        add_range(schema, row);
    else if (row->type == OPTION_CHOICE)
        json_set(schema, "enum", json_of_texts(row->choices));
    else if (row->type == OPTION_LIST)
        json_set(schema, "items", schema_of_type("string"));
    else if (row->type == OPTION_MAP)
        json_set(schema, "additionalProperties", schema_of_type("string"));
    else if (row->type == OPTION_GROUP)
        add_properties(schema, row->members, field);
    else if (row->type == OPTION_VARIANT)
        add_variants(schema, row);
    return schema;
}

cJSON *options_schema(const Option *table)
{
    cJSON *schema = schema_of_type("object");
    add_default_properties(schema, table);
    return schema;
}
