#include "experiment/draft.h"

#include <string.h>

#include "base/alloc.h"
#include "base/options/option_row.h"
#include "base/text.h"
#include "experiment/definition.h"
#include "experiment/simplescalar/flag_words.h"

/* The root of every path. */
static const Option whole_definition = {
    .name = "", .type = OPTION_GROUP, .members = definition_options};

static bool has_members(const Option *row)
{
    return row && (row->type == OPTION_GROUP || row->type == OPTION_VARIANT);
}

/* A variant may not be chosen yet, so any of its kinds may supply the member. */
static const Option *member_of(const Option *row, const char *name)
{
    if (!has_members(row))
        return NULL;
    if (row->type == OPTION_GROUP)
        return option_find(row->members, name);
    const Option *member = NULL;
    for (const VariantKind *const *kind = row->variants; !member && *kind; kind++)
        member = option_find((*kind)->options, name);
    return member;
}

/* Takes the first name off `*path`. The name in a map is all of the rest, dots included. */
static char *take_name(const Option *row, const char **path)
{
    size_t length = row && row->type == OPTION_MAP ? strlen(*path) : strcspn(*path, ".");
    char *name = alloc_format("%.*s", (int)length, *path);
    *path = (*path)[length] ? *path + length + 1 : NULL;
    return name;
}

static cJSON *detach(cJSON *object, const Option *row, const char *name)
{
    for (cJSON *member = object->child; member; member = member->next)
        if (has_members(row) ? text_same_name(member->string, name)
                             : strcmp(member->string, name) == 0)
            return cJSON_DetachItemViaPointer(object, member);
    return NULL;
}

/* Writes out the object that a bare value such as "ev6" or "smarts" is short for. */
static cJSON *expand(const Option *row, cJSON *value)
{
    if (!has_members(row) || !value || cJSON_IsObject(value))
        return value;
    cJSON *object = cJSON_CreateObject();
    json_set(object, row->type == OPTION_GROUP ? option_at(row->members)->name : "name", value);
    return object;
}

/* Merges `change` into `old`, which may be NULL, and takes ownership of both. */
static cJSON *merge(const Option *row, cJSON *old, cJSON *change)
{
    old = expand(row, old);
    change = expand(row, change);
    if (!row || !old || !cJSON_IsObject(old) || !cJSON_IsObject(change)) {
        cJSON_Delete(old);
        return change;
    }
    cJSON *merged = cJSON_CreateObject();
    for (cJSON *member; (member = change->child);) {
        char *name = alloc_text(member->string);
        cJSON_DetachItemViaPointer(change, member);
        cJSON_AddItemToObject(merged, name,
                              merge(member_of(row, name), detach(old, row, name), member));
        free(name);
    }
    for (cJSON *member; (member = merged->child);)
        cJSON_AddItemToObject(old, member->string, cJSON_DetachItemViaPointer(merged, member));
    cJSON_Delete(merged);
    cJSON_Delete(change);
    return old;
}

/* Wraps `value` in one object for each name of `path`. */
static cJSON *nest(const Option *row, const char *path, cJSON *value)
{
    if (!path)
        return value;
    char *name = take_name(row, &path);
    const Option *member = member_of(row, name);
    cJSON *object = cJSON_CreateObject();
    json_set(object, member ? member->name : name, nest(member, path, value));
    free(name);
    return object;
}

/* The row at the end of `path`: NULL for a name in a map, or one that is not known. */
static const Option *row_at(const Option *row, const char *path)
{
    while (row && path) {
        char *name = take_name(row, &path);
        row = member_of(row, name);
        free(name);
    }
    return row;
}

char *draft_full_path(const char *path)
{
    const char *rest = path;
    char *name = take_name(NULL, &rest);
    bool of_input = member_of(member_of(&whole_definition, "input"), name);
    free(name);
    return option_path(of_input ? "input" : "", path);
}

const Option *draft_option(const char *path)
{
    char *full = draft_full_path(path);
    const Option *row = row_at(&whole_definition, full);
    free(full);
    return row;
}

static bool check_path(const char *path, Error *error)
{
    size_t names = 1;
    for (const char *at = path; *at; at++)
        names += *at == '.';
    if (!text_is_valid(bytes_of_text(path)))
        return error_set(error, ERROR_INPUT, "a field's name is not UTF-8");
    if (!*path || names > JSON_DEFAULT_DEPTH)
        return error_set(error, ERROR_INPUT, "\"%.60s\" is not the dotted path of a field", path);
    return true;
}

/* Takes over `value`. Whether the field exists is for definition_parse to say. */
static void place(cJSON *draft, const char *path, cJSON *value)
{
    merge(&whole_definition, draft, nest(&whole_definition, path, value));
}

bool draft_set_json(cJSON *draft, const char *path, const cJSON *value, Error *error)
{
    if (!check_path(path, error))
        return false;
    char *full = draft_full_path(path);
    place(draft, full, cJSON_Duplicate(value, true));
    free(full);
    return true;
}

/* As in a form, `args` is short for `input.args`. Where both are given, it stays to be refused. */
static void gather_input(cJSON *draft)
{
    FOR_EACH_OPTION (row, member_of(&whole_definition, "input")->members) {
        if (cJSON_GetObjectItem(cJSON_GetObjectItem(draft, "input"), row->name))
            continue;
        cJSON *value = detach(draft, &whole_definition, row->name);
        if (value)
            draft_set_json(draft, row->name, value, NULL);
        cJSON_Delete(value);
    }
}

cJSON *draft_decode(Bytes file, const Limits *limits, Error *error)
{
    if (file.size > limits->json) {
        error_format(error, ERROR_LIMIT, "", "the definition is over the limit of %s for JSON",
                     quantity_format_size(limits->json).text);
        return NULL;
    }
    cJSON *draft = json_parse_document(file, limits->json_depth, error);
    if (cJSON_IsObject(draft))
        gather_input(draft);
    if (!draft || cJSON_IsObject(draft))
        return draft;
    cJSON_Delete(draft);
    error_format(error, ERROR_INPUT, "",
                 "a definition is a JSON object, such as {\"binary\": \"example:NAME\"}");
    return NULL;
}

/* The first character that is neither blank nor in a comment. */
static const char *first_content(const char *text)
{
    for (const char *before = NULL; text != before;) {
        before = text;
        text = simplescalar_skip_comment(text + strspn(text, " \t\n"));
    }
    return text;
}

static cJSON *parse_field(const char *path, const char *text, Error *error)
{
    Error cause;
    cJSON *value = json_parse_document(bytes_of_text(text), JSON_DEFAULT_DEPTH, &cause);
    if (!value)
        error_format(error, cause.kind, path, "%s: %s", path, cause.message);
    return value;
}

static cJSON *config_from_text(const char *text, Error *error)
{
    const char *content = first_content(text);
    if (!*content) {
        error_format(error, ERROR_INPUT, "config",
                     "config: it is empty; give a preset's name, JSON, or sim-outorder flags");
        return NULL;
    }
    if (strchr("{[\"`", *content) || strncmp(content, "/*", 2) == 0)
        return parse_field("config", text, error);

    size_t length = strcspn(content, " \t\n");
    if (*content != '-' && !*first_content(content + length)) {
        char *name = alloc_format("%.*s", (int)length, content);
        cJSON *preset = json_text(name);
        free(name);
        return preset;
    }
    cJSON *config = cJSON_CreateObject();
    json_set_text(config, "simplescalar", text);
    return config;
}

bool draft_set_config(cJSON *draft, Bytes file, Error *error)
{
    Buffer text = {0};
    Error cause;
    cJSON *config = NULL;
    if (text_decode(file, &text, &cause))
        config = config_from_text(buffer_text(&text), error);
    else
        error_format(error, ERROR_INPUT, "config", "config: %s", cause.message);
    buffer_free(&text);
    if (config)
        place(draft, "config", config);
    return config != NULL;
}

static bool set_from_text(cJSON *draft, const char *path, const char *text, Error *error)
{
    const Option *row = row_at(&whole_definition, path);
    if (row == member_of(&whole_definition, "config"))
        return draft_set_config(draft, bytes_of_text(text), error);

    char first = text[strspn(text, " \t\r\n")];
    bool is_json =
        row && row->type != OPTION_TEXT && first == (row->type == OPTION_LIST ? '[' : '{');
    cJSON *value = is_json ? parse_field(path, text, error) : cJSON_CreateString(text);
    if (value)
        place(draft, path, value);
    return value != NULL;
}

bool draft_set(cJSON *draft, const char *path, const char *text, Error *error)
{
    if (!check_path(path, error))
        return false;
    char *full = draft_full_path(path);
    bool set = set_from_text(draft, full, text, error);
    free(full);
    return set;
}

static bool check_encoding(Bytes text, Error *error)
{
    size_t line = 1;
    for (size_t at = 0, length; at < text.size; at += length) {
        length = text_character_length((Bytes){text.data + at, text.size - at});
        if (!length)
            return error_set(error, ERROR_INPUT, "line %zu is not UTF-8; save the file as that",
                             line);
        line += text.data[at] == '\n';
    }
    return true;
}

/* A comment in a configuration or in JSON may be in any code page. */
static bool may_hold_comments(const char *path, const char *text)
{
    const char *dot = strrchr(path, '.');
    return text_same_name(dot ? dot + 1 : path, "config") || *first_content(text) == '{';
}

bool draft_decode_field(const char *path, Bytes file, Buffer *text, Error *error)
{
    Error cause;
    return (text_decode(file, text, &cause) && (may_hold_comments(path, buffer_text(text)) ||
                                                check_encoding(buffer_bytes(text), &cause))) ||
           error_in_field(error, path, "%s: %s", path, cause.message);
}

bool draft_set_file(cJSON *draft, const char *path, Bytes file, Error *error)
{
    Buffer text = {0};
    bool set = check_path(path, error) && draft_decode_field(path, file, &text, error) &&
               draft_set(draft, path, buffer_text(&text), error);
    buffer_free(&text);
    return set;
}

DraftFile draft_file_kind(const char *path)
{
    const Option *input = member_of(&whole_definition, "input");
    char *full = draft_full_path(path);
    const char *rest = full;
    const Option *row = &whole_definition;
    while (rest && has_members(row)) {
        char *name = take_name(row, &rest);
        row = member_of(row, name);
        free(name);
    }
    bool is_artifact = rest ? row == member_of(input, "files")
                            : row == member_of(&whole_definition, "binary") ||
                                  row == member_of(input, "stdin") ||
                                  (row && row->artifact_distance);
    free(full);
    if (is_artifact)
        return DRAFT_FILE_ARTIFACT;
    return !rest && row && row == member_of(input, "archive") ? DRAFT_FILE_ARCHIVE
                                                              : DRAFT_FILE_TEXT;
}
