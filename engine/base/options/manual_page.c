#include "base/options/manual_page.h"

#include <string.h>

#include "base/alloc.h"
#include "base/options/command_help.h"
#include "base/options/option_entries.h"
#include "base/options/option_row.h"

/* `code` is set in bold. A leading \& keeps a line from being read as a request. */
static void append_escaped(Buffer *out, const char *text, size_t length)
{
    bool in_code = false;
    buffer_append_text(out, "\\&");
    for (const char *at = text; at < text + length; at++) {
        if (*at == '`')
            buffer_append_text(out, (in_code = !in_code) ? "\\fB" : "\\fP");
        else if (strchr("-\\'~^", *at))
            buffer_append_text(out, *at == '-'    ? "\\-"
                                    : *at == '\\' ? "\\e"
                                    : *at == '\'' ? "\\(aq"
                                    : *at == '~'  ? "\\(ti"
                                                  : "\\(ha");
        else
            buffer_append(out, at, 1);
    }
}

static void append_text(Buffer *out, const char *before, const char *text, const char *after)
{
    buffer_append_text(out, before);
    append_escaped(out, text, strlen(text));
    buffer_append_text(out, after);
}

/* An empty line starts a paragraph, and indented lines are an example. */
static void append_paragraphs(Buffer *out, const char *text)
{
    bool in_example = false;
    while (*text) {
        size_t length = strcspn(text, "\n");
        if (in_example != (*text == ' '))
            buffer_append_text(out, (in_example = !in_example) ? ".EX\n" : ".EE\n");
        if (length)
            append_escaped(out, text, length);
        buffer_append_text(out, length ? "\n" : ".PP\n");
        text += length + (text[length] != '\0');
    }
    buffer_append_text(out, in_example ? ".EE\n" : "");
}

char *manual_page_name(const char *path)
{
    char *name = alloc_text(path);
    for (char *space; (space = strchr(name, ' '));)
        *space = '-';
    return name;
}

static void append_subcommands(Buffer *out, const Command *const *subcommands, const char *name)
{
    const char *heading = ".SH COMMANDS\n";
    for (; subcommands && *subcommands; subcommands++) {
        if (!(*subcommands)->summary)
            continue;
        buffer_append_text(out, heading);
        append_text(out, ".TP\n\\fB", name, "");
        append_text(out, "\\-", (*subcommands)->name, "\\fP(1)\n");
        append_text(out, "", (*subcommands)->summary, "\n");
        heading = "";
    }
}

static void append_option(Buffer *out, const Option *row)
{
    Buffer value = {0};
    command_describe_value(row, &value);
    append_text(out, ".TP\n\\fB\\-\\-", row->name, "\\fP");
    if (value.size)
        append_text(out, " \\fI", buffer_text(&value), "\\fP");
    append_text(out, "\n", row->help, "\n");
    if (row->initial)
        append_text(out, "The default is ", row->initial, ".\n");
    buffer_free(&value);
}

static void append_member(const OptionEntry *entry, Buffer *out)
{
    append_text(out, ".TP\n\\fB", entry->path, "\\fP");
    if (entry->initial) {
        append_text(out, " = ", entry->initial, "");
        append_text(out, " (", entry->allowed, ")");
    }
    append_text(out, "\n", entry->row->help, "\n");
}

static void append_options(Buffer *out, const Option *table)
{
    buffer_append_text(out, table ? ".SH OPTIONS\n" : "");
    FOR_EACH_OPTION (row, table)
        append_option(out, row);
    FOR_EACH_OPTION (row, table) {
        if (row->type == OPTION_GROUP) {
            append_text(out, ".SS Names for \\-\\-", row->name, "\n");
            options_write_entries(row->members, "", append_member, out);
        }
    }
}

void manual_page_write(Buffer *out, const Command *command, const char *path, const char *version)
{
    char *name = manual_page_name(path);
    char *program = alloc_format("%.*s", (int)strcspn(path, " "), path);
    Buffer usage = {0};
    command_describe_usage(command, &usage);
    buffer_printf(out, ".TH %s 1 \"\" \"%s %.*s\"\n.nh\n.ad l\n", name, program,
                  (int)strcspn(version, ","), version);
    buffer_printf(out, ".SH NAME\n%s \\- %s\n", name, command->summary);
    append_text(out, ".SH SYNOPSIS\n\\fB", path, "\\fP");
    append_text(out, "", buffer_text(&usage), "\n.SH DESCRIPTION\n");
    append_paragraphs(out, command->summary);
    append_paragraphs(out, command->details ? command->details : "");
    append_subcommands(out, command->subcommands, name);
    append_options(out, command->options);
    if (command->epilogue) {
        buffer_append_text(out, ".SH NOTES\n");
        append_paragraphs(out, command->epilogue);
    }
    buffer_append_text(out, ".SH SEE ALSO\n");
    if (strcmp(program, path) != 0)
        buffer_printf(out, ".BR %s (1),\n", program);
    append_text(out, "\\fB", path, " \\-\\-help\\fP, and the guides in share/doc/axpsim.\n");
    buffer_free(&usage);
    free(program);
    free(name);
}
