#include "api/submit/intake.h"

#include <ctype.h>
#include <limits.h>
#include <stdio.h>
#include <string.h>

#include "api/http/fields.h"
#include "api/http/over_limit.h"
#include "base/text.h"
#include "experiment/definition.h"
#include "experiment/draft.h"

typedef struct {
    const Body *body;
    const Limits *limits;
    Uploads *uploads;
    const ExtraField *extra_fields;
    cJSON *draft, *extras;
    TextMap files;      /* path to artifact */
    TextMap seen;       /* the names of the fields so far */
    uint64_t text_size; /* of all parts that are not artifacts */
} Form;

typedef struct {
    char text[sizeof ARTIFACT_PREFIX + DIGEST_LENGTH];
} ArtifactName;

static bool note_field(Form *form, const char *name, Error *error)
{
    const ExtraField *extra = extras_find(form->extra_fields, name);
    if (extra && extra->kind == EXTRA_LISTS && strchr(name, '.'))
        return true;
    if (text_map_get(&form->seen, name))
        return error_in_field(error, name, "the form has the field '%s' more than once", name);
    text_map_set(&form->seen, name, "");
    return true;
}

static bool set_field(Form *form, const char *name, const char *text, Error *error)
{
    const ExtraField *extra = extras_find(form->extra_fields, name);
    return extra ? extras_set(form->extras, extra, name, text, error)
                 : draft_set(form->draft, name, text, error);
}

static bool take_upload(Form *form, const Part *part, DraftFile kind, ArtifactName *name,
                        Error *error)
{
    Digest digest;
    if (!(kind == DRAFT_FILE_ARCHIVE ? uploads_add_archive : uploads_add)(
            form->uploads, body_part(form->body, part), &digest, error))
        return false;
    snprintf(name->text, sizeof name->text, ARTIFACT_PREFIX "%s", digest.hex);
    return true;
}

static bool read_input_file(Form *form, const Part *part, Error *error)
{
    ArtifactName name;
    if (!part->filename)
        return error_in_field(error, "file",
                              "the part 'file' must be an upload with a file name, as in "
                              "curl -F file=@book.txt");
    if (text_map_get(&form->files, part->filename))
        return error_in_field(error, "file",
                              "two files are named '%s': rename one, as in "
                              "curl -F 'file=@PATH;filename=folder/NAME'",
                              part->filename);
    if (!take_upload(form, part, DRAFT_FILE_ARTIFACT, &name, error))
        return false;
    text_map_set(&form->files, part->filename, name.text);
    return true;
}

/* The part `definition` holds JSON, to which the other parts add. */
static bool merge_definition(Form *form, Bytes text, Error *error)
{
    cJSON *definition = draft_decode(text, form->limits, error);
    bool merged = definition != NULL;
    for (const cJSON *field = merged ? definition->child : NULL; merged && field;
         field = field->next)
        merged = draft_set_json(form->draft, field->string, field, error);
    cJSON_Delete(definition);
    return merged;
}

static bool is_definition(const Part *part)
{
    return text_same_name(part->name, "definition");
}

/* `curl -F 'NAME=<FILE'` sends a file without its name, so a byte-order mark tells too. */
static bool set_from_text(Form *form, const Part *part, const Buffer *contents, Error *error)
{
    const char *name = part->name;
    Bytes bytes = buffer_bytes(contents);
    if (is_definition(part))
        return merge_definition(form, bytes, error);
    if (!part->filename && !text_has_mark(bytes) && !text_same_name(name, "config"))
        return text_is_valid(bytes)
                   ? set_field(form, name, buffer_text(contents), error)
                   : error_in_field(error, name, "the field '%s' holds a NUL, or is not UTF-8",
                                    name);
    Buffer text = {0};
    bool set = draft_decode_field(name, bytes, &text, error) &&
               set_field(form, name, buffer_text(&text), error);
    file_names_note(&form->uploads->names, name, buffer_text(&text), part->filename);
    buffer_free(&text);
    return set;
}

static bool read_text_part(Form *form, const Part *part, Error *error)
{
    form->text_size += part->size;
    if (form->text_size > form->limits->json)
        return over_size_limit(error, part->name, "the text of the form's fields", "json",
                               form->limits->json);
    Buffer text = {0};
    bool read = extent_read(body_part(form->body, part), 0, part->size, &text, error) &&
                set_from_text(form, part, &text, error);
    buffer_free(&text);
    return read;
}

/* A file for `vary.PATH` is taken as one for PATH would be. */
static DraftFile kind_of(const Form *form, const Part *part)
{
    const char *path = part->name, *dot = strchr(path, '.');
    if (dot && extras_find(form->extra_fields, path))
        path = dot + 1;
    const ExtraField *extra = extras_find(form->extra_fields, path);
    if (!part->filename)
        return DRAFT_FILE_TEXT;
    if (!extra)
        return draft_file_kind(path);
    return extra->kind == EXTRA_PROGRAM   ? DRAFT_FILE_ARTIFACT
           : extra->kind == EXTRA_ARCHIVE ? DRAFT_FILE_ARCHIVE
                                          : DRAFT_FILE_TEXT;
}

static bool read_part(Form *form, const Part *part, Error *error)
{
    /* This is how a browser sends a file chooser that was left alone. */
    if (part->filename && !*part->filename && !part->size)
        return true;
    if (text_same_name(part->name, "file") ||
        (part->filename && text_same_name(part->name, "files")))
        return read_input_file(form, part, error);
    if (!note_field(form, part->name, error))
        return false;
    DraftFile kind = kind_of(form, part);
    if (kind == DRAFT_FILE_TEXT)
        return read_text_part(form, part, error);
    ArtifactName name;
    if (!take_upload(form, part, kind, &name, error))
        return false;
    file_names_note(&form->uploads->names, part->name, name.text, part->filename);
    return set_field(form, part->name, name.text, error);
}

static bool add_input_files(Form *form, Error *error)
{
    if (!form->files.count)
        return true;
    cJSON *files = cJSON_CreateObject();
    for (size_t i = 0; i < form->files.count; i++)
        cJSON_AddStringToObject(files, form->files.entries[i].key, form->files.entries[i].value);
    bool added = draft_set_json(form->draft, "input.files", files, error);
    cJSON_Delete(files);
    return added;
}

/* Without it, lists would show an uploaded program only by its hash. */
static void name_after_binary(Form *form, const Part *part)
{
    const char *name = part->filename;
    if (text_same_name(part->name, "binary") && name && *name && strlen(name) <= NAME_MAX &&
        text_is_valid(bytes_of_text(name)) && !cJSON_GetObjectItem(form->draft, "name"))
        json_set_text(form->draft, "name", name);
}

/* The part `definition` goes first, so that any other part overrules it. */
static bool read_multipart(Form *form, Error *error)
{
    const Multipart *parts = &form->body->form;
    for (int is_base = 1; is_base >= 0; is_base--)
        for (size_t i = 0; i < parts->count; i++)
            if (is_definition(&parts->parts[i]) == is_base &&
                !read_part(form, &parts->parts[i], error))
                return false;
    for (size_t i = 0; i < parts->count; i++)
        name_after_binary(form, &parts->parts[i]);
    return add_input_files(form, error);
}

static bool read_url_encoded(Form *form, const char *text, Error *error)
{
    Fields fields = {0};
    bool read = fields_parse(&fields, text, error);
    for (size_t i = 0; read && i < fields.names.count; i++)
        read = note_field(form, fields.names.items[i], error) &&
               set_field(form, fields.names.items[i], fields.values.items[i], error);
    fields_free(&fields);
    return read;
}

/* `curl -d` calls JSON a URL-encoded form too, so the body itself has to tell: by NAME= at its
 * start.
 */
static bool is_url_encoded(const Buffer *text)
{
    const char *letter = buffer_text(text);
    while (isalnum((unsigned char)*letter) || (*letter && strchr("._-%", *letter)))
        letter++;
    return *letter == '=' && text_is_valid(buffer_bytes(text));
}

/* `curl -d @FILE` drops line ends, so that a comment swallows what follows, and UTF-16's zeros. */
static void suspect_curl(const Buffer *body, Error *error)
{
    const char *text = buffer_text(body);
    bool is_spoilt = strlen(text) == body->size && !strpbrk(text, "\r\n") &&
                     (strstr(text, "//") || strchr(text, '#') || strstr(text, "\xff\xfe") == text ||
                      strstr(text, "\xfe\xff") == text);
    if (is_spoilt && error->kind == ERROR_INPUT)
        error_format(error, ERROR_INPUT, error->field,
                     "%s. If this is a file with comments or in UTF-16, send it with curl "
                     "--data-binary @FILE, because -d @FILE changes it",
                     error->message);
}

static bool read_whole_body(Form *form, Error *error)
{
    Extent body = spool_whole(&form->body->spool);
    if (!body.size)
        return error_set(error, ERROR_INPUT,
                         "the request has no body: send a definition as JSON, or a form such as "
                         "curl -F binary=@a.out");
    Buffer text = {0};
    bool read = extent_read(body, 0, body.size, &text, error);
    if (read && is_url_encoded(&text)) {
        read = read_url_encoded(form, buffer_text(&text), error);
    } else if (read) {
        cJSON_Delete(form->draft);
        form->draft = draft_decode(buffer_bytes(&text), form->limits, error);
        read = form->draft != NULL;
        if (!read)
            suspect_curl(&text, error);
    }
    buffer_free(&text);
    return read;
}

/* A request that names its files by their hashes, or holds their text, can still name them. */
static bool take_file_names(Form *form, Error *error)
{
    cJSON *list = cJSON_DetachItemFromObjectCaseSensitive(form->draft, "from_files");
    bool fit = !list || cJSON_IsArray(list);
    for (const cJSON *file = list ? list->child : NULL; fit && file; file = file->next) {
        const char *field = json_get_text(file, "field"), *value = json_get_text(file, "value");
        const char *name = json_get_text(file, "name");
        fit = field && value && name;
        if (fit)
            file_names_note(&form->uploads->names, field, value, name);
    }
    cJSON_Delete(list);
    return fit || error_in_field(error, "from_files",
                                 "from_files: it must be a list of objects, each with the texts "
                                 "field, value and name");
}

cJSON *intake_read(const Body *body, const Limits *limits, Uploads *uploads,
                   const ExtraField *table, cJSON *extras, Error *error)
{
    Form form = {.body = body,
                 .limits = limits,
                 .uploads = uploads,
                 .extra_fields = table,
                 .draft = cJSON_CreateObject(),
                 .extras = extras};
    bool read = body->is_multipart ? read_multipart(&form, error) : read_whole_body(&form, error);
    text_map_free(&form.files);
    text_map_free(&form.seen);
    if (read && take_file_names(&form, error) && extras_take(extras, table, form.draft, error))
        return form.draft;
    cJSON_Delete(form.draft);
    return NULL;
}
