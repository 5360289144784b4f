#include "analysis/sweep/plan.h"

#include <inttypes.h>
#include <string.h>

#include "base/alloc.h"
#include "base/options/option_row.h"
#include "base/text.h"
#include "experiment/definition.h"
#include "experiment/draft.h"
#include "policy/registry.h"

enum { LONGEST_VALUE_SHOWN = 80 };

typedef struct {
    const SweepPlan *plan;
    SweepVisitor *visit;
    void *context;
    uint64_t number; /* of the current run, from 1 */
    uint64_t accepted;
    Error first_skipped;
} Expansion;

/* Whether one dotted path is the other, or leads to it. */
static bool overlap(const char *a, const char *b)
{
    size_t length = strlen(a) < strlen(b) ? strlen(a) : strlen(b);
    return length && strncasecmp(a, b, length) == 0 && strchr(".", a[length]) &&
           strchr(".", b[length]);
}

static const cJSON *member_named(const cJSON *object, const char *name)
{
    for (const cJSON *member = cJSON_IsObject(object) ? object->child : NULL; member;
         member = member->next)
        if (text_same_name(member->string, name))
            return member;
    return NULL;
}

static bool varies_the_machine(const SweepPlan *plan)
{
    for (const cJSON *field = plan->shape.fields->child; field; field = field->next)
        if (overlap(field->valuestring, "config"))
            return true;
    return false;
}

static bool leaves_library_open(const cJSON *draft)
{
    const cJSON *policy = member_named(draft, "policy");
    const char *name =
        cJSON_GetStringValue(cJSON_IsObject(policy) ? member_named(policy, "name") : policy);
    return text_same_name(name ? name : DEFAULT_POLICY, "auto") && !member_named(policy, "library");
}

/* The machines of a sweep under auto share a checkpoint library, unless it says otherwise. */
static bool choose_library(const SweepPlan *plan, cJSON *draft, Error *error)
{
    return plan->keeps_policy || !varies_the_machine(plan) || !leaves_library_open(draft) ||
           draft_set(draft, "policy.library", "true", error);
}

static bool apply(cJSON *draft, const cJSON *values, Error *error)
{
    for (const cJSON *value = values->child; value; value = value->next)
        if (!(cJSON_IsString(value) ? draft_set(draft, value->string, value->valuestring, error)
                                    : draft_set_json(draft, value->string, value, error)))
            return false;
    return true;
}

static bool is_at_fault(const cJSON *value, const char *field)
{
    return overlap(value->string, field) || (strncmp(field, "input.", strlen("input.")) == 0 &&
                                             overlap(value->string, field + strlen("input.")));
}

/* Adds the run's values to the error: those that set its field, or else all. */
static void name_the_run(const Expansion *expansion, const cJSON *values, Error *error)
{
    const cJSON *culprit = NULL;
    for (const cJSON *value = values->child; value; value = value->next)
        culprit = is_at_fault(value, error->field) ? value : culprit;
    Buffer listed = {0};
    for (const cJSON *value = values->child; value; value = value->next) {
        if (culprit && !is_at_fault(value, error->field))
            continue;
        const FileNames *names = expansion->plan->file_names;
        const char *name = names ? file_names_find(names, value) : NULL;
        char *text = name ? alloc_text(name) : json_print(value);
        buffer_printf(&listed, "%s%s = %.*s%s", listed.size ? ", " : ", with ", value->string,
                      LONGEST_VALUE_SHOWN, text, strlen(text) > LONGEST_VALUE_SHOWN ? "..." : "");
        free(text);
    }
    char *field = culprit ? option_path("vary", culprit->string) : alloc_text(error->field);
    error_format(error, error->kind, field, "run %" PRIu64 " of %" PRIu64 "%.300s: %s",
                 expansion->number, expansion->plan->shape.count, buffer_text(&listed),
                 error->message);
    free(field);
    buffer_free(&listed);
}

/* A program or an input that is at fault is a mistake, and no combination to pass over. */
static bool skip(const SweepPlan *plan, const cJSON *values, const Error *error)
{
    if (!plan->skips_invalid || error->kind != ERROR_INPUT || overlap(error->field, "binary") ||
        overlap(error->field, "input"))
        return false;
    const FileNames none = {0};
    cJSON *skipped = cJSON_CreateObject();
    json_set(skipped, "varied", cJSON_Duplicate(values, true));
    json_set(skipped, "file_names",
             file_names_of_run(plan->file_names ? plan->file_names : &none, NULL, NULL, values));
    json_set_text(skipped, "field", *error->field ? error->field : NULL);
    json_set_text(skipped, "reason", error->message);
    return cJSON_AddItemToArray(plan->skipped, skipped);
}

static bool expand_run(void *context, const cJSON *values, Error *error)
{
    Expansion *expansion = context;
    expansion->number++;
    cJSON *draft = cJSON_Duplicate(expansion->plan->draft, true);
    bool accepted = apply(draft, values, error) && choose_library(expansion->plan, draft, error) &&
                    expansion->visit(expansion->context, draft, values, error);
    cJSON_Delete(draft);
    expansion->accepted += accepted;
    if (accepted || error->kind == ERROR_SYSTEM)
        return accepted;
    bool skipped = skip(expansion->plan, values, error);
    name_the_run(expansion, values, error);
    if (expansion->number == 1)
        expansion->first_skipped = *error;
    return skipped;
}

bool sweep_plan_make(SweepPlan *plan, const cJSON *draft, cJSON *vary, uint64_t most_runs,
                     Error *error)
{
    *plan = (SweepPlan){.draft = draft, .vary = vary, .skipped = cJSON_CreateArray()};
    return vary_normalise(vary, most_runs, &plan->shape, error);
}

void sweep_plan_free(SweepPlan *plan)
{
    cJSON_Delete(plan->shape.fields);
    cJSON_Delete(plan->skipped);
}

bool sweep_plan_read_options(SweepPlan *plan, const cJSON *extras, Error *error)
{
    static const Option options[] = {
        {OPTION_NAMED("skip_invalid", SweepPlan, skips_invalid), .type = OPTION_FLAG}, {0}};
    cJSON *given = cJSON_CreateObject();
    cJSON_AddItemReferenceToObject(given, options->name, json_get(extras, options->name));
    bool read = options_read(options, plan, given, "", error);
    cJSON_Delete(given);
    return read;
}

bool sweep_plan_each_run(const SweepPlan *plan, SweepVisitor *visit, void *context, Error *error)
{
    Expansion expansion = {plan, visit, .context = context};
    if (!vary_each(plan->vary, expand_run, &expansion, error))
        return false;
    const Error *first = &expansion.first_skipped;
    return expansion.accepted ||
           error_in_field(error, first->field, "every combination is invalid; %s", first->message);
}

cJSON *sweep_plan_heading(const SweepPlan *plan)
{
    static const char *const names[] = {"name", "labels"};
    Definition *definition = options_create(definition_options);
    for (size_t i = 0; i < COUNT_OF(names); i++) {
        cJSON *part = cJSON_CreateObject();
        cJSON_AddItemToObject(part, names[i],
                              cJSON_Duplicate(member_named(plan->draft, names[i]), true));
        options_read(definition_options, definition, part, "", NULL);
        cJSON_Delete(part);
    }
    cJSON *heading = definition_to_json(definition);
    definition_free(definition);
    return heading;
}
