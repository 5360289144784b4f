#include "analysis/stored_definition.h"

#include <stdlib.h>
#include <string.h>

#include "base/options/option_row.h"
#include "policy/registry.h"

static const Option *options_of_policy(const char *name)
{
    for (const VariantKind *const *kind = policy_kinds; name && *kind; kind++)
        if (strcmp((*kind)->name, name) == 0)
            return (*kind)->options;
    return NULL;
}

cJSON *stored_definition_implied_options(const cJSON *definition)
{
    const cJSON *policy = json_get(definition, "policy");
    const Option *table = options_of_policy(json_get_text(policy, "name"));
    cJSON *implied = cJSON_CreateObject();
    FOR_EACH_OPTION (row, table) {
        bool default_changed =
            row->released && row->initial && strcmp(row->released, row->initial) != 0;
        if (!default_changed || json_get(policy, row->name))
            continue;
        char *values = options_create(table);
        if (options_set(table, values, row->name, row->released, NULL))
            json_set(implied, row->name, option_to_json(row, values + row->offset));
        options_free(table, values);
        free(values);
    }
    return implied;
}

void stored_definition_complete(cJSON *definition)
{
    cJSON *implied = stored_definition_implied_options(definition);
    for (const cJSON *value = implied->child; value; value = value->next)
        json_set(json_get(definition, "policy"), value->string, cJSON_Duplicate(value, true));
    cJSON_Delete(implied);
}
