/* A table's rows for people: --help and the reference docs. */
#include <string.h>

#include "base/alloc.h"
#include "base/options/option_entries.h"
#include "base/options/option_row.h"

enum { HELP_WIDTH = 96, HELP_INDENT = 6 };

static void describe_default(const Option *row, const void *field, Buffer *out)
{
    cJSON *value = option_to_json(row, field);
    uint64_t whole;
    if ((row->type == OPTION_VARIANT || row->type == OPTION_LIST) && row->initial)
        buffer_append_text(out, row->initial);
    else if (cJSON_IsString(value))
        buffer_append_text(out, value->valuestring);
    else if (cJSON_IsBool(value))
        buffer_append_text(out, cJSON_IsTrue(value) ? "true" : "false");
    else if (row->type == OPTION_NUMBER && cJSON_IsNumber(value))
        buffer_printf(out, "%.10g", value->valuedouble);
    else if (json_as_count(value, &whole))
        buffer_append_text(out, option_format_whole(row, whole).text);
    else
        buffer_append_text(out, "none");
    cJSON_Delete(value);
}

static void describe_allowed(const Option *row, Buffer *out)
{
    switch (row->type) {
    case OPTION_FLAG:
        buffer_append_text(out, "true, false");
        break;
    case OPTION_CHOICE:
        for (const char *const *choice = row->choices; *choice; choice++)
            buffer_printf(out, "%s%s", *choice, choice[1] ? ", " : "");
        break;
    case OPTION_VARIANT:
        for (const VariantKind *const *kind = row->variants; *kind; kind++)
            buffer_printf(out, "%s%s", (*kind)->name, kind[1] ? ", " : "");
        break;
    case OPTION_TEXT:
        buffer_append_text(out, "text");
        break;
    case OPTION_LIST:
        buffer_append_text(out, "list of text");
        break;
    case OPTION_MAP:
        buffer_append_text(out, "names with text");
        break;
    default:
        option_describe_range(row, out);
    }
}

static void write_row(const Option *row, const void *field, const char *path,
                      OptionEntryWriter *write, Buffer *out)
{
    Buffer initial = {0};
    Buffer allowed = {0};
    describe_default(row, field, &initial);
    describe_allowed(row, &allowed);
    write(&(OptionEntry){row, path, buffer_text(&initial), buffer_text(&allowed)}, out);
    buffer_free(&initial);
    buffer_free(&allowed);
}

static void write_rows(const Option *table, const void *values, const char *prefix,
                       OptionEntryWriter *write, Buffer *out)
{
    FOR_EACH_OPTION (row, table) {
        const void *field = (const char *)values + row->offset;
        char *path = option_path(prefix, row->name);
        if (row->type == OPTION_GROUP) {
            write(&(OptionEntry){.row = row, .path = path}, out);
            write_rows(row->members, field, path, write, out);
        } else {
            write_row(row, field, path, write, out);
        }
        free(path);
    }
}

void options_write_entries(const Option *table, const char *prefix, OptionEntryWriter *write,
                           Buffer *out)
{
    void *defaults = options_create(table);
    write_rows(table, defaults, prefix, write, out);
    options_free(table, defaults);
    free(defaults);
}

static void append_wrapped(const char *text, Buffer *out)
{
    while (*text) {
        size_t length = strlen(text);
        const char *space =
            length > HELP_WIDTH - HELP_INDENT ? memrchr(text, ' ', HELP_WIDTH - HELP_INDENT) : NULL;
        if (space)
            length = (size_t)(space - text);
        buffer_printf(out, "%*s%.*s\n", HELP_INDENT, "", (int)length, text);
        text += length + (space != NULL);
    }
}

static void write_plain(const OptionEntry *entry, Buffer *out)
{
    if (entry->initial)
        buffer_printf(out, "  %s = %s  (%s)\n", entry->path, entry->initial, entry->allowed);
    else
        buffer_printf(out, "  %s\n", entry->path);
    append_wrapped(entry->row->help, out);
}

static void write_markdown(const OptionEntry *entry, Buffer *out)
{
    if (entry->initial)
        buffer_printf(out, "| `%s` | %s | %s | %s |\n", entry->path, entry->initial, entry->allowed,
                      entry->row->help);
    else
        buffer_printf(out, "| **`%s`** | | | %s |\n", entry->path, entry->row->help);
}

void options_help(const Option *table, const char *prefix, Buffer *out)
{
    options_write_entries(table, prefix, write_plain, out);
}

void options_markdown(const Option *table, const char *prefix, Buffer *out)
{
    buffer_append_text(out, "| option | default | values | meaning |\n| --- | --- | --- | --- |\n");
    options_write_entries(table, prefix, write_markdown, out);
}
