#include "cli/local.h"

#include <limits.h>
#include <string.h>

#include "base/alloc.h"
#include "base/cores.h"
#include "experiment/region_check.h"
#include "guest/loader/binary.h"
#include "module/module.h"

static const char *sysroot_folder(const Local *local)
{
    const char *named = local->composition->arguments->sysroot;
    return named ? named : SYSROOT_DEFAULT_FOLDER;
}

static bool find_artifact(void *local, const Digest *digest, Bytes *contents, Error *error)
{
    return host_files_find(&((Local *)local)->composition->files, digest, contents, error);
}

/* `reference` is "sha256:HEX". */
static bool find_named(Local *local, const char *reference, Bytes *contents, Error *error)
{
    Digest digest = {0};
    digest_parse(reference, &digest);
    return find_artifact(local, &digest, contents, error);
}

bool local_check_binary(Local *local, const Definition *definition, Error *error)
{
    Bytes binary;
    BinaryInfo info;
    if (definition_example(definition, &binary))
        return true;
    if (!find_named(local, definition->binary, &binary, error) ||
        !binary_inspect(binary, &info, error))
        return false;
    if (!info.dynamic)
        return true;
    text_map_set(&local->dynamic, definition->binary, "");
    if (!local->sysroot)
        local->sysroot = sysroot_load(sysroot_folder(local), error);
    return local->sysroot != NULL;
}

typedef struct {
    Local *local;
    Error *error;
} ArtifactCheck;

static bool check_artifact(void *context, const char *field, const Digest *digest)
{
    const ArtifactCheck *check = context;
    return find_artifact(check->local, digest, &(Bytes){0}, check->error) ||
           error_in_field(check->error, field, "%s: %s", field, check->error->message);
}

static bool check_region(Local *local, const Definition *definition, Error *error)
{
    Bytes binary;
    return (definition_example(definition, &binary) ||
            find_named(local, definition->binary, &binary, error)) &&
           region_check_early(definition, binary, sysroot_folder(local), error);
}

static bool check_modules(Local *local, Definition *definition, Error *error)
{
    ModuleSites sites = machine_module_sites(&definition->config);
    Bytes binary;
    for (const ModuleSite *site = sites.items; site < sites.items + sites.count; site++)
        if (!find_named(local, site->choice->binary, &binary, error) ||
            !module_check(site, binary, error))
            return false;
    return true;
}

bool local_check_code(Local *local, Definition *definition, Error *error)
{
    return local_check_binary(local, definition, error) && check_region(local, definition, error) &&
           check_modules(local, definition, error);
}

Definition *local_admit(Local *local, const cJSON *draft, Error *error)
{
    Definition *definition = compose_definition(local->composition, draft, error);
    if (definition &&
        definition_each_artifact(definition, check_artifact, &(ArtifactCheck){local, error}) &&
        local_check_code(local, definition, error))
        return definition;
    definition_free(definition);
    return NULL;
}

static const char *variable(const char *name)
{
    const char *value = getenv(name);
    return value && *value ? value : NULL;
}

/* By the XDG base directory specification, which ignores a relative path. */
static char *cache_folder(void)
{
    const char *cache = variable("XDG_CACHE_HOME");
    if (cache && *cache == '/')
        return alloc_format("%s/axpsim", cache);
    const char *home = variable("HOME");
    return home ? alloc_format("%s/.cache/axpsim", home) : NULL;
}

bool local_open_store(Local *local, Error *error)
{
    const Arguments *arguments = local->composition->arguments;
    const char *named = arguments->store ? arguments->store : variable("AXPSIM_STORE");
    uint64_t capacity = arguments->limits.profiles;
    if (!capacity || (named && strcmp(named, "none") == 0))
        return true;
    char *path = named ? alloc_text(named) : cache_folder();
    bool opened = path && store_folder_open(&local->store_folder, path, capacity, error);
    free(path);
    if (opened)
        local->store = store_in_folder(&local->store_folder);
    return opened || !named ||
           error_set(error, ERROR_INPUT, "%s; name another folder with --store, or none",
                     error->message);
}

unsigned local_threads(const Local *local)
{
    uint64_t given = local->composition->arguments->threads;
    if (!given)
        return cores_available();
    return given < UINT_MAX ? (unsigned)given : UINT_MAX;
}

/* NULL for a static program. */
static const char *libraries_of(Local *local, const Definition *definition)
{
    if (!text_map_get(&local->dynamic, definition->binary))
        return NULL;
    if (!*local->libraries.hex)
        local->libraries = sysroot_identity(local->sysroot);
    return local->libraries.hex;
}

Identities local_identities(Local *local, const Definition *definition)
{
    return definition_identities(definition, libraries_of(local, definition),
                                 &local->composition->arguments->limits);
}

static bool show_progress(void *local, const Progress *progress)
{
    console_show_progress(((Local *)local)->console, progress);
    return true;
}

RunSpec local_spec(Local *local, const Definition *definition)
{
    const Arguments *arguments = local->composition->arguments;
    const char *libraries = libraries_of(local, definition);
    return (RunSpec){
        .definition = definition,
        .limits = &arguments->limits,
        .sysroot = libraries ? local->sysroot : NULL,
        .host = {find_artifact, local->console ? show_progress : NULL, .context = local},
        .interpret = arguments->interpret,
        .store = local->store,
        .libraries = libraries,
        .threads = {local_threads(local)},
    };
}

bool local_run(Local *local, const Definition *definition, Outcome *outcome)
{
    RunSpec spec = local_spec(local, definition);
    return experiment_run(&spec, outcome);
}

void local_close(Local *local)
{
    store_folder_close(&local->store_folder);
    text_map_free(&local->dynamic);
    if (local->sysroot)
        sysroot_free(local->sysroot);
}
