#include "experiment/catalogue.h"

#include <string.h>

#include "experiment/definition.h"
#include "experiment/presets.h"
#include "policy/registry.h"

static cJSON *add_entry(cJSON *list, const char *name, const char *description,
                        const char *default_name)
{
    cJSON *entry = cJSON_CreateObject();
    json_set_text(entry, "name", name);
    json_set_text(entry, "description", description);
    cJSON_AddBoolToObject(entry, "default", strcmp(name, default_name) == 0);
    cJSON_AddItemToArray(list, entry);
    return entry;
}

cJSON *catalogue_policies(void)
{
    cJSON *list = cJSON_CreateArray();
    for (const VariantKind *const *kind = policy_kinds; *kind; kind++) {
        cJSON *entry = add_entry(list, (*kind)->name, (*kind)->help, DEFAULT_POLICY);
        json_set(entry, "options", options_schema((*kind)->options));
    }
    return list;
}

cJSON *catalogue_presets(void)
{
    cJSON *list = cJSON_CreateArray();
    for (const Preset *preset = presets; preset->name; preset++) {
        MachineConfig config = preset_config(preset);
        cJSON *entry = add_entry(list, preset->name, preset->description, DEFAULT_PRESET);
        json_set(entry, "config", options_to_json(machine_options, &config));
    }
    return list;
}

cJSON *catalogue_definition_schema(void)
{
    cJSON *schema = options_schema(definition_options);
    cJSON_AddItemToArray(cJSON_AddArrayToObject(schema, "required"), json_text("binary"));
    cJSON *names = cJSON_AddArrayToObject(
        json_get_path(schema, "properties.config.properties.preset"), "enum");
    for (const Preset *preset = presets; preset->name; preset++)
        cJSON_AddItemToArray(names, json_text(preset->name));
    return schema;
}
