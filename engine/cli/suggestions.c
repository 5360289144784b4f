#include "cli/suggestions.h"

#include <string.h>

#include "cli/commands.h"
#include "examples/examples.h"
#include "experiment/definition.h"
#include "experiment/presets.h"
#include "policy/registry.h"

static void append_presets(Buffer *out, const char *before)
{
    for (const Preset *preset = presets; preset->name; preset++)
        buffer_printf(out, " %s%s", before, preset->name);
}

static void append_examples(Buffer *out, const char *before)
{
    for (size_t i = 0; i < example_count(); i++)
        buffer_printf(out, " %s" EXAMPLE_PREFIX "%s", before, example_at(i).name);
}

static void append_fields(Buffer *out)
{
    completion_append_settings(out, definition_options, "");
    buffer_append_text(out, " config=");
    append_presets(out, "config=");
    append_examples(out, "binary=");
}

void suggest_values(const Command *command, const Option *row, Buffer *out)
{
    if (row ? strcmp(row->name, "config") == 0 : command == &presets_command)
        append_presets(out, "");
    else if (!row && command->operand.kind >= OPERAND_PROGRAM)
        append_examples(out, "");
    else if (row && strcmp(row->name, "policy") == 0)
        for (const VariantKind *const *kind = policy_kinds; *kind; kind++)
            buffer_printf(out, " %s", (*kind)->name);
    else if (row && row->unit && strncmp(row->unit, "PATH=", strlen("PATH=")) == 0)
        append_fields(out);
}
