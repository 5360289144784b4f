#include "cli/compose.h"

#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

#include "base/alloc.h"
#include "cli/file_values.h"
#include "cli/simplescalar/config_files.h"
#include "experiment/archive/field.h"
#include "experiment/draft.h"
#include "experiment/presets.h"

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

static bool add_config(Composition *composition, Error *error)
{
    const Arguments *arguments = composition->arguments;
    cJSON *draft = composition->draft;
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
    host_files_note_name(&composition->files, "config", "", config);
    return added;
}

/* Takes over `value`. */
static bool set_and_release(cJSON *draft, const char *path, cJSON *value, Error *error)
{
    bool set = draft_set_json(draft, path, value, error);
    cJSON_Delete(value);
    return set;
}

static bool set_field(Composition *composition, const char *path, const char *text, Error *error)
{
    const ExtraField *extra = composition->fields ? extras_find(composition->fields, path) : NULL;
    return extra ? extras_set(composition->extras, extra, path, text, error)
                 : draft_set(composition->draft, path, text, error);
}

static bool set_to_file(Composition *composition, const char *path, const char *file, Error *error)
{
    char *value = file_value_read(composition, path, file, error);
    bool set = value && (set_field(composition, path, value, error) || in_file(file, error));
    free(value);
    return set;
}

static bool add_program(Composition *composition, char **program, Error *error)
{
    const char *binary = program[0];
    if (!binary)
        return true;
    bool is_example = strncasecmp(binary, EXAMPLE_PREFIX, strlen(EXAMPLE_PREFIX)) == 0;
    if (!(is_example ? set_field : set_to_file)(composition, "binary", binary, error))
        return false;
    if (!program[1])
        return true;
    cJSON *args = cJSON_CreateArray();
    for (char **arg = program + 1; *arg; arg++)
        cJSON_AddItemToArray(args, cJSON_CreateString(*arg));
    return set_and_release(composition->draft, "input.args", args, error);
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

static bool add_standard_input(Composition *composition, Error *error)
{
    const char *path = standard_input_path(composition->arguments);
    return !path || set_to_file(composition, "input.stdin", path, error);
}

static bool is_folder(const char *path)
{
    struct stat status;
    return stat(path, &status) == 0 && S_ISDIR(status.st_mode);
}

static bool add_folder(Composition *composition, Error *error)
{
    const Arguments *arguments = composition->arguments;
    if (!arguments->folder)
        return true;
    if (!is_folder(arguments->folder))
        return set_to_file(composition, "input.archive", arguments->folder, error);
    cJSON *files = cJSON_CreateObject();
    if (host_files_add_folder(&composition->files, arguments->folder, &arguments->limits, files,
                              error))
        return set_and_release(composition->draft, "input.files", files, error);
    cJSON_Delete(files);
    return false;
}

typedef bool Setter(Composition *composition, const char *path, const char *text, Error *error);

/* Each of the `settings` is PATH=TEXT. */
static bool set_each(Composition *composition, const char *prefix, const TextList *settings,
                     Setter *set, Error *error)
{
    bool added = true;
    for (size_t i = 0; added && i < settings->count; i++) {
        char *path = alloc_format("%s%s", prefix, settings->items[i]);
        char *text = path;
        strsep(&text, "=");
        added = set(composition, path, text, error);
        free(path);
    }
    return added;
}

static bool add_settings(Composition *composition, Error *error)
{
    const Arguments *arguments = composition->arguments;
    return (!arguments->policy || set_field(composition, "policy", arguments->policy, error)) &&
           set_each(composition, "", &composition->settings, set_field, error) &&
           set_each(composition, "vary.", &arguments->varied, set_field, error) &&
           set_each(composition, "", &arguments->file_settings, set_to_file, error) &&
           set_each(composition, "", &arguments->settings, set_field, error);
}

static bool gather_extras(Composition *composition, Error *error)
{
    return !composition->fields ||
           (extras_take(composition->extras, composition->fields, composition->draft, error) &&
            file_values_resolve(composition, error));
}

void compose_option(Composition *composition, const char *path, const char *text)
{
    if (text)
        text_list_printf(&composition->settings, "%s=%s", path, text);
}

bool compose(Composition *composition, char **program, Error *error)
{
    const Arguments *arguments = composition->arguments;
    composition->extras = cJSON_CreateObject();
    cJSON *draft = composition->draft = start_draft(arguments, error);
    return draft && add_config(composition, error) && add_program(composition, program, error) &&
           add_standard_input(composition, error) && add_folder(composition, error) &&
           add_settings(composition, error) && gather_extras(composition, error) &&
           config_files_expand_draft(draft, NULL, error);
}

void compose_default_name(Composition *composition)
{
    const char *name =
        file_names_find(&composition->files.names, json_get(composition->draft, "binary"));
    if (name && !cJSON_GetObjectItem(composition->draft, "name"))
        json_set_text(composition->draft, "name", name);
}

static const TextMap *open_archive(void *context, const Digest *archive, Error *error)
{
    Composition *composition = context;
    const TextMap *files =
        host_files_unpack(&composition->files, archive, &composition->arguments->limits, error);
    const char *name = files ? NULL : file_names_of_digest(&composition->files.names, archive);
    if (name)
        in_file(name, error);
    return files;
}

Definition *compose_definition(Composition *composition, const cJSON *draft, Error *error)
{
    return archive_field_parse(draft, &composition->arguments->limits,
                               (ArchiveOpener){open_archive, composition}, error);
}

void composition_free(Composition *composition)
{
    cJSON_Delete(composition->draft);
    cJSON_Delete(composition->extras);
    text_list_free(&composition->settings);
    host_files_free(&composition->files);
}
