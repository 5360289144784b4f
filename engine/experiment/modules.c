#include "experiment/modules.h"

#include <string.h>

#include "base/alloc.h"
#include "base/options/quantity.h"
#include "base/text.h"
#include "uarch/cache/levels.h"

static bool normalise_parameter(const char *owner, TextEntry *entry, Error *error)
{
    char *field = alloc_format("config.%s.parameters.%.64s", owner, entry->key);
    double number;
    Error cause;
    bool valid = (module_name_is_valid(entry->key) ||
                  error_in_field(error, field, "%s: " MODULE_NAME_RULE, field)) &&
                 (quantity_parse_number(entry->value, &number, &cause) ||
                  error_in_field(error, field, "%s: %s", field, cause.message));
    free(field);
    if (valid) {
        cJSON *shortest = json_number(number);
        free(entry->value);
        entry->value = json_print(shortest);
        cJSON_Delete(shortest);
    }
    return valid;
}

/* A sweep may give the same parameters to a machine with a module and to one without. */
static bool normalise_parameters(const ModuleSites *sites, const char *owner, TextMap *parameters,
                                 Error *error)
{
    bool has_module = false;
    for (size_t i = 0; i < sites->count; i++)
        has_module |= sites->items[i].parameters == parameters;
    if (!sites->count)
        text_map_free(parameters);
    if (parameters->count && !has_module) {
        char *field = alloc_format("config.%s.parameters", owner);
        error_format(error, ERROR_INPUT, field, "%s: they are for a module, but that is in %s",
                     field, sites->items[0].field);
        free(field);
        return false;
    }
    for (size_t i = 0; i < parameters->count; i++)
        if (!normalise_parameter(owner, &parameters->entries[i], error))
            return false;
    return true;
}

bool modules_normalise_parameters(MachineConfig *config, Error *error)
{
    ModuleSites sites = machine_module_sites(config);
    for (LevelId id = 0; id < LEVEL_COUNT; id++)
        if (!normalise_parameters(&sites, level_info[id].name, &config->levels[id].parameters,
                                  error))
            return false;
    return normalise_parameters(&sites, "branch", &config->branch.parameters, error);
}

/* A cache's two modules share its parameters. */
static bool check_asked_for(const ModuleSites *sites, const ModuleSite *site, Error *error)
{
    TextList asked = {0};
    for (const ModuleSite *other = sites->items; other < sites->items + sites->count; other++)
        if (other->parameters == site->parameters)
            for (const char *const *name = module_parameters(other->choice->image); *name; name++)
                text_list_add(&asked, *name);
    bool known = true;
    for (size_t i = 0; known && i < site->parameters->count; i++) {
        const char *name = site->parameters->entries[i].key;
        known = false;
        for (size_t j = 0; j < asked.count; j++)
            known |= strcmp(asked.items[j], name) == 0;
        if (known)
            continue;
        Buffer advice = {0};
        if (asked.count)
            text_suggest(&advice, name, text_list_items(&asked));
        error_format(error, ERROR_INPUT, site->field, "%s: the module has no parameter \"%s\". %s",
                     site->field, name,
                     asked.count ? buffer_text(&advice)
                                 : "It must call axp_parameter from axp_init.");
        buffer_free(&advice);
    }
    text_list_free(&asked);
    return known;
}

bool modules_load(const RunSpec *run, MachineConfig *config, LoadedModules *modules, Error *error)
{
    *modules = (LoadedModules){0};
    ModuleSites sites = machine_module_sites(config);
    for (const ModuleSite *site = sites.items; site < sites.items + sites.count; site++) {
        ModuleSpec spec = {
            .memory = run->limits->guest_memory, run->limits->guest_output, run->interpret};
        Digest digest = {0};
        digest_parse(site->choice->binary, &digest);
        if (!run->host.artifact(run->host.context, &digest, &spec.binary, error))
            return false;
        modules->images[modules->count++] = module_load(config, site, &spec);
        if (modules_have_failed(modules, error))
            return false;
    }
    for (size_t i = 0; i < sites.count; i++)
        if (!check_asked_for(&sites, &sites.items[i], error))
            return false;
    return machine_config_check(config, "config", error);
}

void modules_unload(LoadedModules *modules)
{
    while (modules->count)
        module_unload(modules->images[--modules->count]);
}

bool modules_have_failed(const LoadedModules *modules, Error *error)
{
    for (size_t i = 0; i < modules->count; i++)
        if (module_has_failed(modules->images[i], error))
            return true;
    return false;
}

void modules_add_logs(const LoadedModules *modules, TextMap *files)
{
    for (size_t i = 0; i < modules->count; i++)
        module_add_log(modules->images[i], files);
}
