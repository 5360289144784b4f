#include "experiment/definition.h"

#include <inttypes.h>
#include <string.h>

#include "base/alloc.h"
#include "base/options/option_row.h"
#include "base/text.h"
#include "examples/examples.h"
#include "experiment/modules.h"
#include "experiment/presets.h"
#include "experiment/simplescalar/translate.h"
#include "guest/files/path.h"
#include "policy/registry.h"

static const Option input_options[] = {
    {OPTION_FIELD(Input, args), OPTION_LIST,
     .help = "The program's arguments: a list, or one string that is split as by a shell."},
    {OPTION_NAMED("stdin", Input, standard_input), OPTION_TEXT,
     .help = "Standard input, as sha256:HEX. Without it the program reads end of file."},
    {OPTION_FIELD(Input, files), OPTION_MAP,
     .help = "The working directory: each file's path, with its contents as sha256:HEX."},
    {OPTION_FIELD(Input, archive), OPTION_TEXT,
     .help = "A tar or zip archive, as sha256:HEX. On submission its files join `files`."},
    {OPTION_FIELD(Input, env), OPTION_MAP, .help = "Environment variables."},
    {0},
};

static const Option config_options[] = {
    {OPTION_FIELD(Definition, preset), OPTION_TEXT, .initial = DEFAULT_PRESET,
     .help = "The machine that the other options change."},
    {OPTION_FIELD(Definition, simplescalar), OPTION_TEXT,
     .help = "Flags of sim-outorder. They apply to the preset, which is then `simplescalar` unless "
             "one is named."},
    {.members = machine_options},
};

static const Option region_options[] = {
    {OPTION_FIELD(Region, skip), OPTION_COUNT, .unit = "instructions",
     .help = "Run this much before measuring."},
    {OPTION_FIELD(Region, length), OPTION_COUNT, .min = 1, .optional = true, .unit = "instructions",
     .help = "Measure this much, then end the run. With none, measure to the program's end."},
    {OPTION_FIELD(Region, warm), OPTION_FLAG,
     .help = "The skipped part warms caches, TLBs and predictors."},
    {OPTION_FIELD(Region, function), OPTION_TEXT,
     .help = "Measure only the calls of this function, with its callees. `skip` and `length` then "
             "count the instructions inside."},
    {OPTION_FIELD(Region, marks), OPTION_FLAG,
     .help = "Likewise, measure only between the marks of `axpsim.h`."},
    {0},
};

static const char *const priority_names[] = {"low", "normal", "high", NULL};

const Option definition_options[] = {
    {OPTION_FIELD(Definition, name), OPTION_TEXT, .help = "A title for people."},
    {OPTION_FIELD(Definition, labels), OPTION_MAP,
     .help = "Free labels to find the experiment by, such as a branch and a commit."},
    {OPTION_FIELD(Definition, binary), OPTION_TEXT,
     .help = "The program, as sha256:HEX or example:NAME. It is the only required field."},
    {OPTION_FIELD(Definition, input), OPTION_GROUP, .members = input_options,
     .help = "What the program is given."},
    {"config", 0, sizeof(Definition), OPTION_GROUP, .members = config_options,
     .help = "The simulated machine: a preset's name, or an object."},
    {OPTION_FIELD(Definition, policy), OPTION_VARIANT, .variants = policy_kinds,
     .initial = DEFAULT_POLICY,
     .help = "How to simulate: a policy's name, or an object with `name` and its options."},
    {OPTION_FIELD(Definition, budget), OPTION_GROUP, .members = budget_options,
     .help = "What the run may spend, and the accuracy wanted."},
    {OPTION_FIELD(Definition, region), OPTION_GROUP, .members = region_options,
     .help = "The part of the program that is measured."},
    {OPTION_FIELD(Definition, layouts), OPTION_COUNT, .min = 2, .max = MOST_LAYOUTS,
     .optional = true, .released = "none",
     .help = "Average over this many random placements of code and data, at the cost of a run for "
             "each. With none, the program is as it was linked."},
    {OPTION_FIELD(Definition, clock_check), OPTION_FLAG, .released = "false",
     .help = "Also count the instructions under a slower clock, to show whether the work depends "
             "on the time."},
    {OPTION_FIELD(Definition, seed), OPTION_COUNT, .initial = "1",
     .help = "Seeds the policy's choice of samples."},
    {OPTION_FIELD(Definition, reference), OPTION_FLAG,
     .help = "Also run the same work under `detailed`, to measure the error and the speed-up."},
    {OPTION_FIELD(Definition, fresh), OPTION_FLAG,
     .help = "Simulate even if the server holds the result of an identical definition."},
    {OPTION_FIELD(Definition, priority), OPTION_CHOICE, .initial = "normal",
     .choices = priority_names, .help = "Its place in the server's queue."},
    {0},
};

enum { LONGEST_NAME = 1000, LONGEST_FUNCTION = 4096, MOST_LABELS = 100 };

static void replace_text(char **field, char *text)
{
    free(*field);
    *field = text;
}

static void warn_of_override(Definition *definition, const char *flag, uint64_t flagged,
                             const char *field, uint64_t final)
{
    if (flagged && flagged != final)
        text_list_printf(&definition->warnings, "SimpleScalar's %s is overridden by %s.", flag,
                         field);
}

/* Applies the preset, then the SimpleScalar flags, then the draft's own fields. The draft is read
 * twice, because it is the first reading that names the preset and the flags. */
static bool read_layers(Definition *definition, const cJSON *draft, Error *error)
{
    replace_text(&definition->preset, NULL);
    if (!options_read(definition_options, definition, draft, "", error))
        return false;
    const char *fallback = definition->simplescalar ? SIMPLESCALAR_PRESET : DEFAULT_PRESET;
    const Preset *preset = preset_find(definition->preset ? definition->preset : fallback, error);
    if (!preset)
        return false;

    options_free(machine_options, &definition->config);
    definition->config = preset_config(preset);
    free(definition->region.function);
    definition->region = (Region){0};
    if (definition->simplescalar &&
        !simplescalar_apply(definition->simplescalar, definition, error))
        return false;
    Region flagged = definition->region;
    char *flags = definition->simplescalar;
    definition->simplescalar = NULL;

    bool read = options_read(definition_options, definition, draft, "", error);
    replace_text(&definition->preset, alloc_text(preset->name));
    replace_text(&definition->simplescalar, flags);
    warn_of_override(definition, "-fastfwd", flagged.skip, "region.skip", definition->region.skip);
    warn_of_override(definition, "-max:inst", flagged.length, "region.length",
                     definition->region.length);
    return read;
}

static bool normalise_artifact(char **reference, const char *field, const char *forms, Error *error)
{
    char *text = text_trim(*reference);
    Digest digest;
    bool valid = digest_parse(text, &digest);
    free(text);
    if (!valid)
        return error_in_field(error, field, "%s: \"%.80s\" is not %s", field, *reference, forms);
    replace_text(reference, alloc_format(ARTIFACT_PREFIX "%s", digest.hex));
    return true;
}

#define ARTIFACT_FORM "\"sha256:\" and the 64 digits of an uploaded file"

static bool normalise_binary(Definition *definition, Error *error)
{
    if (!definition->binary)
        return error_in_field(error, "binary",
                              "binary is required: give an Alpha program, or example:NAME");
    replace_text(&definition->binary, text_trim(definition->binary));
    if (strncasecmp(definition->binary, EXAMPLE_PREFIX, strlen(EXAMPLE_PREFIX)) != 0)
        return normalise_artifact(&definition->binary, "binary", "example:NAME, nor " ARTIFACT_FORM,
                                  error);

    const char *name = definition->binary + strlen(EXAMPLE_PREFIX);
    for (size_t i = 0; i < example_count(); i++)
        if (text_same_name(name, example_at(i).name))
            name = example_at(i).name;
    Example example;
    Error cause;
    if (!example_find(name, &example, &cause))
        return error_in_field(error, "binary", "%s", cause.message);
    replace_text(&definition->binary, alloc_format(EXAMPLE_PREFIX "%s", example.name));
    return true;
}

static bool normalise_file(TextEntry *file, Error *error)
{
    char *field = option_path("input.files", file->key);
    Error cause;
    bool valid = (path_check_input(file->key, &cause) ||
                  error_in_field(error, field, "input.files: %s", cause.message)) &&
                 normalise_artifact(&file->value, field, ARTIFACT_FORM, error);
    free(field);
    return valid;
}

static bool check_folders(const TextMap *files, const char *path, Error *error)
{
    char *folder = alloc_text(path);
    bool clash = false;
    for (char *slash; !clash && (slash = strrchr(folder, '/'));) {
        *slash = '\0';
        clash = text_map_get(files, folder);
    }
    if (clash)
        error_format(error, ERROR_INPUT, "input.files",
                     "input.files: \"%s\" is both a file and the folder of \"%s\"; rename one",
                     folder, path);
    free(folder);
    return !clash;
}

static bool normalise_input(Input *input, const Limits *limits, Error *error)
{
    if (input->files.count > limits->input_files) {
        error_format(error, ERROR_LIMIT, "input.files",
                     "input.files: %zu files are over the limit of %" PRIu64 " input files",
                     input->files.count, limits->input_files);
        return false;
    }
    for (size_t i = 0; i < input->files.count; i++)
        if (!normalise_file(&input->files.entries[i], error) ||
            !check_folders(&input->files, input->files.entries[i].key, error))
            return false;
    for (size_t i = 0; i < input->env.count; i++)
        if (strchr(input->env.entries[i].key, '='))
            return error_in_field(error, "input.env", "input.env: the name \"%.60s\" holds a '='",
                                  input->env.entries[i].key);
    return !input->standard_input ||
           normalise_artifact(&input->standard_input, "input.stdin", ARTIFACT_FORM, error);
}

static bool check_name_and_labels(const Definition *definition, Error *error)
{
    if (definition->name && strlen(definition->name) > LONGEST_NAME)
        return error_in_field(error, "name", "name: it is longer than %d bytes", LONGEST_NAME);
    const TextMap *labels = &definition->labels;
    if (labels->count > MOST_LABELS)
        return error_in_field(error, "labels", "labels: there are more than %d", MOST_LABELS);
    for (size_t i = 0; i < labels->count; i++)
        if (strlen(labels->entries[i].key) + strlen(labels->entries[i].value) > LONGEST_NAME)
            return error_in_field(error, "labels",
                                  "labels: \"%.60s\" and its value are longer than %d bytes",
                                  labels->entries[i].key, LONGEST_NAME);
    return true;
}

static bool normalise_region(Region *region, Error *error)
{
    if (region->function)
        replace_text(&region->function, text_trim(region->function));
    if (region->function && !*region->function)
        replace_text(&region->function, NULL);
    if (region->function && strlen(region->function) > LONGEST_FUNCTION)
        return error_in_field(error, "region.function",
                              "region.function: it is longer than %d bytes", LONGEST_FUNCTION);
    if (region->function && region->marks)
        return error_in_field(error, "region.marks",
                              "region.marks: a region is either a function or what lies between "
                              "marks; leave out one of them");
    return region->length <= UINT64_MAX - region->skip ||
           error_in_field(error, "region.length",
                          "region.length: the region ends past 2^64 instructions; leave the length "
                          "out to measure to the program's end");
}

static bool check_policy(const Variant *choice, Error *error)
{
    const Policy *policy = policy_of(choice);
    return !policy->check || policy->check(choice->values, error);
}

Definition *definition_parse(const cJSON *draft, const Limits *limits, Error *error)
{
    Definition *definition = options_create(definition_options);
    if (read_layers(definition, draft, error) &&
        machine_config_check(&definition->config, "config", error) &&
        modules_normalise_parameters(&definition->config, error) &&
        normalise_binary(definition, error) && normalise_input(&definition->input, limits, error) &&
        check_name_and_labels(definition, error) && normalise_region(&definition->region, error) &&
        check_policy(&definition->policy, error)) {
        machine_config_warn(&definition->config, &definition->warnings);
        return definition;
    }
    definition_free(definition);
    return NULL;
}

void definition_free(Definition *definition)
{
    if (!definition)
        return;
    options_free(definition_options, definition);
    text_list_free(&definition->warnings);
    free(definition);
}

cJSON *definition_to_json(const Definition *definition)
{
    return options_to_json(definition_options, definition);
}

cJSON *definition_reference(const Definition *definition)
{
    Definition *defaults = options_create(definition_options);
    Definition reference = *definition;
    void *options = alloc_zeroed(1, detailed_policy.kind.size);
    options_init(detailed_policy.kind.options, options);
    reference.policy = (Variant){&detailed_policy.kind, options};
    reference.budget = defaults->budget;
    reference.seed = defaults->seed;
    reference.reference = reference.fresh = reference.clock_check = false;
    definition_free(defaults);
    cJSON *json = definition_to_json(&reference);
    free(options);
    return json;
}

bool definition_each_artifact(const Definition *definition,
                              bool (*visit)(void *context, const char *field, const Digest *digest),
                              void *context)
{
    const Input *input = &definition->input;
    Digest digest;
    if (digest_parse(definition->binary, &digest) && !visit(context, "binary", &digest))
        return false;
    if (input->standard_input && digest_parse(input->standard_input, &digest) &&
        !visit(context, "input.stdin", &digest))
        return false;
    bool going = true;
    ModuleSites sites = machine_module_sites(&definition->config);
    for (size_t i = 0; going && i < sites.count; i++)
        going = digest_parse(sites.items[i].choice->binary, &digest) &&
                visit(context, sites.items[i].field, &digest);
    for (size_t i = 0; going && i < input->files.count; i++) {
        char *field = option_path("input.files", input->files.entries[i].key);
        going =
            digest_parse(input->files.entries[i].value, &digest) && visit(context, field, &digest);
        free(field);
    }
    return going;
}

bool definition_example(const Definition *definition, Bytes *binary)
{
    Example example;
    if (strncmp(definition->binary, EXAMPLE_PREFIX, strlen(EXAMPLE_PREFIX)) != 0 ||
        !example_find(definition->binary + strlen(EXAMPLE_PREFIX), &example, NULL))
        return false;
    *binary = example.binary;
    return true;
}
