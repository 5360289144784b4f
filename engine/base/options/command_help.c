#include "base/options/command_help.h"

#include "base/options/option_row.h"

void command_describe_usage(const Command *command, Buffer *out)
{
    const char *operand = command->operand.usage;
    if (command->run)
        buffer_printf(out, "%s%s%s", command->options ? " [OPTION]..." : "", operand ? " " : "",
                      operand ? operand : "");
    else
        buffer_append_text(out, " COMMAND [OPTION]...");
}

void command_describe_value(const Option *row, Buffer *out)
{
    if (row->choices && !row->unit)
        for (const char *const *choice = row->choices; *choice; choice++)
            buffer_printf(out, "%s%s", *choice, choice[1] ? "|" : "");
    else if (row->type != OPTION_FLAG)
        buffer_append_text(out, row->unit ? row->unit : "N");
}

static void append_usage(Buffer *out, const Command *command, const char *path)
{
    buffer_printf(out, "Usage: %s", path);
    command_describe_usage(command, out);
    buffer_printf(out, "\n\n%s\n", command->summary);
    if (command->details)
        buffer_printf(out, "%s\n", command->details);
}

static void append_subcommands(Buffer *out, const Command *const *subcommands)
{
    const char *heading = "\nCommands, each with a --help of its own:\n";
    for (; subcommands && *subcommands; subcommands++) {
        const Command *command = *subcommands;
        if (!command->summary)
            continue;
        buffer_printf(out, "%s  %-10s %s\n", heading, command->name, command->summary);
        heading = "";
    }
}

static void append_options(Buffer *out, const Option *table)
{
    FOR_EACH_OPTION (row, table) {
        buffer_printf(out, "  --%s%s", row->name, row->type == OPTION_FLAG ? "" : " ");
        command_describe_value(row, out);
        buffer_printf(out, "\n      %s", row->help);
        if (row->initial)
            buffer_printf(out, " The default is %s.", row->initial);
        buffer_append_text(out, "\n");
    }
}

static void append_groups(Buffer *out, const Option *table)
{
    FOR_EACH_OPTION (row, table) {
        if (row->type == OPTION_GROUP) {
            buffer_printf(out, "\nNames for --%s:\n", row->name);
            options_help(row->members, "", out);
        }
    }
}

void command_print_help(FILE *file, const Command *command, const char *path, const Option *common)
{
    Buffer help = {0};
    append_usage(&help, command, path);
    append_subcommands(&help, command->subcommands);
    buffer_append_text(&help, "\nOptions:\n");
    append_options(&help, command->options);
    append_options(&help, common);
    append_groups(&help, command->options);
    if (command->epilogue)
        buffer_printf(&help, "\n%s\n", command->epilogue);
    fputs(buffer_text(&help), file);
    buffer_free(&help);
}
