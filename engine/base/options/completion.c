#include "base/options/completion.h"

#include <string.h>

#include "base/alloc.h"
#include "base/embed.h"
#include "base/options/option_entries.h"
#include "base/options/option_row.h"

EMBED_TEXT(script, "engine/base/options/completion.bash");

#define PLACEHOLDER "PROGRAM"

typedef struct {
    Suggester *suggest;
    TextMap cases; /* the body of each case, with its patterns; commands share their long lists */
} Table;

static void append_choices(Buffer *out, const Option *row, const char *before)
{
    static const char *const flags[] = {"true", "false", NULL};
    const char *const *choices = row->type == OPTION_FLAG ? flags : row->choices;
    for (; choices && *choices; choices++)
        buffer_printf(out, " %s%s", before, *choices);
    for (const VariantKind *const *kind = row->variants; kind && *kind; kind++)
        buffer_printf(out, " %s%s", before, (*kind)->name);
}

static void append_setting(const OptionEntry *entry, Buffer *out)
{
    const Option *row = entry->row;
    if (row->type == OPTION_GROUP)
        return;
    char *before = alloc_format("%s%s", entry->path, row->type == OPTION_MAP ? "." : "=");
    buffer_printf(out, " %s", before);
    append_choices(out, row, before);
    free(before);
    for (const VariantKind *const *kind = row->variants; kind && *kind; kind++)
        completion_append_settings(out, (*kind)->options, entry->path);
}

void completion_append_settings(Buffer *out, const Option *table, const char *prefix)
{
    options_write_entries(table, prefix, append_setting, out);
}

/* Empties `choices`. */
static void add_case(Table *table, const char *path, const char *key, Buffer *choices, bool files)
{
    char *body = alloc_format("choices='%s' files=%s", buffer_text(choices) + !!choices->size,
                              files ? "1" : "");
    const char *others = text_map_get(&table->cases, body);
    char *patterns =
        alloc_format("%s%s'%s:%s'", others ? others : "", others ? " | " : "", path, key);
    text_map_set(&table->cases, body, patterns);
    free(patterns);
    free(body);
    buffer_free(choices);
}

static void add_value(Table *table, const Command *command, const char *path, const Option *row)
{
    Buffer choices = {0};
    append_choices(&choices, row, "");
    if (row->type == OPTION_GROUP)
        completion_append_settings(&choices, row->members, "");
    if (table->suggest)
        table->suggest(command, row, &choices);
    char *key = alloc_format("--%s", row->name);
    add_case(table, path, key, &choices, row->unit && strstr(row->unit, "|FILE"));
    free(key);
}

static void add_command(Table *table, const Command *command, const char *path)
{
    Buffer options = {0}, operands = {0};
    buffer_append_text(&options, strchr(path, ' ') ? " --help" : " --help --version");
    FOR_EACH_OPTION (row, command->options) {
        buffer_printf(&options, " --%s", row->name);
        if (row->type != OPTION_FLAG)
            add_value(table, command, path, row);
    }
    add_case(table, path, "-", &options, false);
    bool takes_program = command->operand.kind >= OPERAND_PROGRAM;
    if (takes_program)
        add_case(table, path, "program", &options, false);
    for (const Command *const *inner = command->subcommands; inner && *inner; inner++) {
        if (!(*inner)->summary)
            continue;
        buffer_printf(&operands, " %s", (*inner)->name);
        char *inner_path = alloc_format("%s %s", path, (*inner)->name);
        add_command(table, *inner, inner_path);
        free(inner_path);
    }
    if (table->suggest)
        table->suggest(command, NULL, &operands);
    add_case(table, path, "", &operands, takes_program);
}

void completion_write(Buffer *out, const Command *program, Suggester *suggest)
{
    const char *rest = script;
    for (const char *found; (found = strstr(rest, PLACEHOLDER)); rest = found + strlen(PLACEHOLDER))
        buffer_printf(out, "%.*s%s", (int)(found - rest), rest, program->name);
    Table table = {.suggest = suggest};
    add_command(&table, program, program->name);
    buffer_printf(
        out,
        "%s\n# Sets $choices and $files for a command's operand (''), its options (-) or an "
        "option's value.\n# It fails for any other key, but for `program` if the operand "
        "is one.\n_%s_table() {\n    case \"$1:$2\" in\n",
        rest, program->name);
    for (size_t i = 0; i < table.cases.count; i++)
        buffer_printf(out, "    %s)\n        %s ;;\n", table.cases.entries[i].value,
                      table.cases.entries[i].key);
    buffer_append_text(out, "    *) return 1 ;;\n    esac\n}\n");
    text_map_free(&table.cases);
}
