#include "cli/compose.h"

#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

#include "base/alloc.h"
#include "cli/simplescalar/config_files.h"
#include "experiment/archive/field.h"
#include "experiment/draft.h"
#include "experiment/presets.h"
#include "guest/loader/binary.h"

static bool in_file(const char *path, Error *error)
{
    error_format(error, error->kind, error->field, "%s: %s", path, error->message);
    return false;
}

static cJSON *start_draft(const Arguments *arguments, Error *error)
{
    if (!arguments->experiment)
        return cJSON_CreateObject();
    Buffer file = {0};
    cJSON *draft = NULL;
    if (buffer_read_file(&file, arguments->experiment, arguments->limits.json, error)) {
        draft = draft_decode(buffer_bytes(&file), &arguments->limits, error);
        if (!draft)
            in_file(arguments->experiment, error);
    }
    buffer_free(&file);
    return draft;
}

/* A preset's name wins over a file of that name, which ./NAME still reaches. */
static bool names_a_file(const char *config)
{
    bool looks_like_a_path = strpbrk(config, "./") && !strpbrk(config, "{ \n");
    return !preset_find(config, NULL) && (looks_like_a_path || access(config, F_OK) == 0);
}

static bool add_config(cJSON *draft, const Arguments *arguments, Error *error)
{
    const char *config = arguments->config;
    if (!config)
        return true;
    if (!names_a_file(config))
        return draft_set(draft, "config", config, error);
    Buffer file = {0};
    bool added = buffer_read_file(&file, config, arguments->limits.json, error) &&
                 (draft_set_config(draft, buffer_bytes(&file), error) || in_file(config, error)) &&
                 config_files_expand_draft(draft, config, error);
    buffer_free(&file);
    return added;
}

/* Takes over `value`. */
static bool set_and_release(cJSON *draft, const char *path, cJSON *value, Error *error)
{
    bool set = draft_set_json(draft, path, value, error);
    cJSON_Delete(value);
    return set;
}

static bool add_program(cJSON *draft, char **program, const Limits *limits, HostFiles *host_files,
                        Error *error)
{
    const char *binary = program[0];
    if (!binary)
        return true;
    Digest digest;
    if (strncasecmp(binary, EXAMPLE_PREFIX, strlen(EXAMPLE_PREFIX)) != 0) {
        if (!host_files_add_binary(host_files, binary, limits, &digest, error))
            return false;
        binary = digest.hex;
    }
    if (!draft_set(draft, "binary", binary, error))
        return false;
    if (!program[1])
        return true;
    cJSON *args = cJSON_CreateArray();
    for (char **arg = program + 1; *arg; arg++)
        cJSON_AddItemToArray(args, cJSON_CreateString(*arg));
    return set_and_release(draft, "input.args", args, error);
}

/* `< FILE` works as it would for the program itself. A pipe or a terminal is read only on request,
 * because all input must be there before the run starts, and it might never end. */
static const char *standard_input_path(const Arguments *arguments)
{
    struct stat status;
    if (arguments->standard_input)
        return arguments->standard_input;
    if (arguments->folder && strcmp(arguments->folder, "-") == 0)
        return NULL;
    return fstat(STDIN_FILENO, &status) == 0 && S_ISREG(status.st_mode) ? "-" : NULL;
}

static bool add_standard_input(cJSON *draft, const Arguments *arguments, HostFiles *host_files,
                               Error *error)
{
    const char *path = standard_input_path(arguments);
    Digest digest;
    return !path || (host_files_add_input(host_files, path, &arguments->limits, &digest, error) &&
                     draft_set(draft, "input.stdin", digest.hex, error));
}

static bool is_folder(const char *path)
{
    struct stat status;
    return stat(path, &status) == 0 && S_ISDIR(status.st_mode);
}

static bool add_folder(cJSON *draft, const Arguments *arguments, HostFiles *host_files,
                       Error *error)
{
    if (!arguments->folder)
        return true;
    Digest digest;
    if (!is_folder(arguments->folder))
        return host_files_add_archive(host_files, arguments->folder, &arguments->limits, &digest,
                                      error) &&
               draft_set(draft, "input.archive", digest.hex, error);
    cJSON *files = cJSON_CreateObject();
    if (host_files_add_folder(host_files, arguments->folder, &arguments->limits, files, error))
        return set_and_release(draft, "input.files", files, error);
    cJSON_Delete(files);
    return false;
}

static bool add_file_setting(cJSON *draft, const char *setting, const Limits *limits,
                             HostFiles *host_files, Error *error)
{
    char *path = alloc_format("%.*s", (int)strcspn(setting, "="), setting);
    const char *name = setting + strlen(path) + 1;
    Buffer file = {0};
    Digest digest;
    bool added =
        draft_file_kind(path) == DRAFT_FILE_ARTIFACT
            ? host_files_add_binary(host_files, name, limits, &digest, error) &&
                  draft_set(draft, path, digest.hex, error)
            : buffer_read_file(&file, name, limits->json, error) &&
                  (draft_set_file(draft, path, buffer_bytes(&file), error) || in_file(name, error));
    buffer_free(&file);
    free(path);
    return added;
}

static bool add_settings(cJSON *draft, const Arguments *arguments, HostFiles *host_files,
                         Error *error)
{
    bool added = !arguments->policy || draft_set(draft, "policy", arguments->policy, error);
    for (size_t i = 0; added && i < arguments->file_settings.count; i++)
        added = add_file_setting(draft, arguments->file_settings.items[i], &arguments->limits,
                                 host_files, error);
    for (size_t i = 0; added && i < arguments->settings.count; i++) {
        char *setting = alloc_text(arguments->settings.items[i]);
        char *value = setting;
        const char *path = strsep(&value, "=");
        added = draft_set(draft, path, value, error);
        free(setting);
    }
    return added;
}

typedef struct {
    const Arguments *arguments;
    HostFiles *host_files;
} ArchiveContext;

static const TextMap *open_archive(void *context, const Digest *archive, Error *error)
{
    const ArchiveContext *archive_context = context;
    const Arguments *arguments = archive_context->arguments;
    const TextMap *files =
        host_files_unpack(archive_context->host_files, archive, &arguments->limits, error);
    if (!files && arguments->folder)
        in_file(arguments->folder, error);
    return files;
}

Definition *compose_definition(const Arguments *arguments, char **program, HostFiles *host_files,
                               Error *error)
{
    cJSON *draft = start_draft(arguments, error);
    bool composed = draft && add_config(draft, arguments, error) &&
                    add_program(draft, program, &arguments->limits, host_files, error) &&
                    add_standard_input(draft, arguments, host_files, error) &&
                    add_folder(draft, arguments, host_files, error) &&
                    add_settings(draft, arguments, host_files, error) &&
                    config_files_expand_draft(draft, NULL, error);
    ArchiveContext archive_context = {arguments, host_files};
    ArchiveOpener opener = {open_archive, &archive_context};
    Definition *definition =
        composed ? archive_field_parse(draft, &arguments->limits, opener, error) : NULL;
    cJSON_Delete(draft);
    return definition;
}

bool compose_sysroot(const Arguments *arguments, const Definition *definition,
                     const HostFiles *host_files, Sysroot **sysroot, Error *error)
{
    Digest digest;
    if (!digest_parse(definition->binary, &digest))
        return true;
    Bytes binary;
    BinaryInfo info;
    if (!host_files_find(host_files, &digest, &binary, error) ||
        !binary_inspect(binary, &info, error))
        return false;
    if (!info.dynamic)
        return true;
    *sysroot =
        sysroot_load(arguments->sysroot ? arguments->sysroot : SYSROOT_DEFAULT_FOLDER, error);
    return *sysroot != NULL;
}
