#include "cli/file_values.h"

#include <string.h>
#include <unistd.h>

#include "base/alloc.h"
#include "base/text.h"
#include "experiment/draft.h"

#define VARY_PREFIX "vary."

static bool starts_with(const char *text, const char *start)
{
    return strncasecmp(text, start, strlen(start)) == 0;
}

static bool is_extra_program(const Composition *composition, const char *path)
{
    const ExtraField *extra = composition->fields ? extras_find(composition->fields, path) : NULL;
    return extra && extra->kind == EXTRA_PROGRAM;
}

static DraftFile kind_of(const Composition *composition, const char *path)
{
    return is_extra_program(composition, path) ? DRAFT_FILE_ARTIFACT : draft_file_kind(path);
}

static char *read_artifact(Composition *composition, const char *path, const char *file,
                           Error *error)
{
    HostFiles *files = &composition->files;
    const Limits *limits = &composition->arguments->limits;
    bool is_program = is_extra_program(composition, path) || text_same_name(path, "binary") ||
                      starts_with(path, "config");
    Digest digest;
    bool read = kind_of(composition, path) == DRAFT_FILE_ARCHIVE
                    ? host_files_add_archive(files, file, limits, &digest, error)
                : is_program ? host_files_add_binary(files, file, limits, &digest, error)
                             : host_files_add_input(files, file, limits, &digest, error);
    return read ? alloc_format(ARTIFACT_PREFIX "%s", digest.hex) : NULL;
}

static char *read_text(const char *path, const char *file, const Limits *limits, Error *error)
{
    Buffer bytes = {0}, text = {0};
    char *value = NULL;
    if (buffer_read_file(&bytes, file, limits->json, error)) {
        if (draft_decode_field(path, buffer_bytes(&bytes), &text, error))
            value = alloc_text(buffer_text(&text));
        else
            error_format(error, error->kind, error->field, "%s: %s", file, error->message);
    }
    buffer_free(&bytes);
    buffer_free(&text);
    return value;
}

char *file_value_read(Composition *composition, const char *field, const char *file, Error *error)
{
    bool is_varied = composition->fields && starts_with(field, VARY_PREFIX);
    const char *path = is_varied ? field + strlen(VARY_PREFIX) : field;
    char *value = kind_of(composition, path) == DRAFT_FILE_TEXT
                      ? read_text(path, file, &composition->arguments->limits, error)
                      : read_artifact(composition, path, file, error);
    if (value && !text_same_name(field, "vary"))
        host_files_note_name(&composition->files, field, value, file);
    return value;
}

/* Elsewhere, as in arguments and labels, '@' is an ordinary character. */
static bool takes_files(const Composition *composition, const char *path)
{
    return starts_with(path, "config") || starts_with(path, "policy") ||
           kind_of(composition, path) != DRAFT_FILE_TEXT;
}

/* Whether no value but a file, an example or a digest makes sense. */
static bool takes_only_files(const Composition *composition, const char *path)
{
    return !starts_with(path, "config") && kind_of(composition, path) != DRAFT_FILE_TEXT;
}

/* A server also takes an experiment's id or "latest" for a baseline. */
static bool is_for_server(const Composition *composition, const char *path, const char *text)
{
    return composition->arguments->server && is_extra_program(composition, path) &&
           (!text[strspn(text, "0123456789")] || text_same_name(text, "latest")) &&
           access(text, F_OK) != 0;
}

static const char *file_named(const Composition *composition, const char *path, const char *text)
{
    if (!text || !takes_files(composition, path))
        return NULL;
    if (*text == '@')
        return text + 1;
    bool is_file = takes_only_files(composition, path) && !starts_with(text, EXAMPLE_PREFIX) &&
                   !digest_parse(text, &(Digest){0}) && !is_for_server(composition, path, text);
    return is_file ? text : NULL;
}

/* `prefix` is VARY_PREFIX within `vary`, and otherwise empty. */
static bool resolve_value(Composition *composition, const char *prefix, const char *path,
                          cJSON *value, Error *error)
{
    const char *file = file_named(composition, path, cJSON_GetStringValue(value));
    if (!file)
        return true;
    char *field = alloc_format("%s%s", prefix, path);
    char *text = file_value_read(composition, field, file, error);
    free(field);
    if (!text)
        return error_set(error, error->kind, "%.120s: %s", path, error->message);
    free(value->valuestring);
    value->valuestring = text;
    return true;
}

/* A list with files is split here, because their texts may hold commas. Gives the axis. */
static cJSON *split_if_files(const Composition *composition, cJSON *vary, cJSON *axis)
{
    const char *text = cJSON_GetStringValue(axis);
    if (!text || !takes_files(composition, axis->string) ||
        file_names_find(&composition->files.names, axis) ||
        (!strchr(text, '@') && !takes_only_files(composition, axis->string)))
        return axis;
    cJSON *list = cJSON_CreateArray();
    char *path = alloc_text(axis->string);
    for (char *rest = axis->valuestring; rest;) {
        char *item = text_trim(strsep(&rest, ","));
        cJSON_AddItemToArray(list, cJSON_CreateString(item));
        free(item);
    }
    json_set(vary, path, list);
    free(path);
    return list;
}

static bool resolve_vary(Composition *composition, cJSON *vary, Error *error);

/* Of the extra fields, or of one case. */
static bool resolve_fields(Composition *composition, const char *prefix, cJSON *fields,
                           Error *error)
{
    for (cJSON *field = cJSON_IsObject(fields) ? fields->child : NULL; field; field = field->next)
        if (!(text_same_name(field->string, "vary")
                  ? resolve_vary(composition, field, error)
                  : resolve_value(composition, prefix, field->string, field, error)))
            return false;
    return true;
}

static bool resolve_vary(Composition *composition, cJSON *vary, Error *error)
{
    for (cJSON *axis = cJSON_IsObject(vary) ? vary->child : NULL; axis; axis = axis->next) {
        axis = split_if_files(composition, vary, axis);
        for (cJSON *value = cJSON_IsArray(axis) ? axis->child : NULL; value; value = value->next)
            if (!(axis->string[0] == '@'
                      ? resolve_fields(composition, VARY_PREFIX, value, error)
                      : resolve_value(composition, VARY_PREFIX, axis->string, value, error)))
                return false;
    }
    return true;
}

bool file_values_resolve(Composition *composition, Error *error)
{
    return resolve_fields(composition, "", composition->extras, error);
}
