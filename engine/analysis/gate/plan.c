#include "analysis/gate/plan.h"

#include <string.h>

#include "analysis/gate/reruns.h"
#include "analysis/sweep/plan.h"
#include "base/alloc.h"
#include "base/counts.h"
#include "base/text.h"
#include "experiment/draft.h"

enum { LONGEST_VALUE = 100, HASH_SHOWN = sizeof ARTIFACT_PREFIX + 7 };

typedef struct {
    GatePlan *plan;
    const FileNames *file_names;
    const Limits *limits;
    size_t benchmarks;
    const cJSON *vary;                 /* with its lists spelt out */
    const cJSON *binaries, *baselines; /* the lists vary.binary and vary.baseline, or NULL */
    TextMap programs;                  /* the title of each binary */
    TextMap uses;                      /* an entry for each title that is taken */
} Planner;

/* Takes over `title`, and gives one that `kind` has not had. */
static char *distinguish(Planner *planner, const char *kind, char *title)
{
    for (unsigned number = 1;; number++) {
        char *unique = number == 1 ? alloc_text(title) : alloc_format("%s #%u", title, number);
        char *key = alloc_format("%s %s", kind, unique);
        bool taken = text_map_get(&planner->uses, key);
        text_map_set(&planner->uses, key, "");
        free(key);
        if (!taken) {
            free(title);
            return unique;
        }
        free(unique);
    }
}

static const char *file_name_of(const Planner *planner, const cJSON *value)
{
    return planner->file_names ? file_names_find(planner->file_names, value) : NULL;
}

static bool is_upload(const char *value)
{
    return strncmp(value, ARTIFACT_PREFIX, strlen(ARTIFACT_PREFIX)) == 0;
}

/* A binary's hash changes with every commit, so it is known by its file's name, or else by its
 * place in the list. */
static const char *title_of_program(Planner *planner, const cJSON *value)
{
    const char *binary = value->valuestring;
    if (!text_map_get(&planner->programs, binary)) {
        const char *name = is_upload(binary) ? file_name_of(planner, value) : binary;
        char *title = distinguish(planner, "program", alloc_text(name ? name : "program"));
        text_map_set(&planner->programs, binary, title);
        free(title);
    }
    return text_map_get(&planner->programs, binary);
}

static void append_value(Planner *planner, Buffer *out, const cJSON *value)
{
    const char *text = cJSON_GetStringValue(value);
    char *printed = text ? NULL : json_print(value);
    size_t most = LONGEST_VALUE;
    if (text && text_same_name(value->string, "binary"))
        text = title_of_program(planner, value);
    else if (file_name_of(planner, value))
        text = file_name_of(planner, value);
    else if (!text)
        text = printed;
    else if (is_upload(text))
        most = HASH_SHOWN;
    text_append_valid(out, (Bytes){(const uint8_t *)text, smaller(strlen(text), most)});
    free(printed);
}

static bool one_case_sets(const cJSON *vary, const cJSON *name, const cJSON *binary)
{
    for (const cJSON *item = vary->child; item; item = item->next)
        if ((cJSON_Compare(cJSON_GetObjectItem(item, "name"), name, true) &&
             cJSON_Compare(cJSON_GetObjectItem(item, "binary"), binary, true)) ||
            one_case_sets(item, name, binary))
            return true;
    return false;
}

/* A case's name stands for all that the case sets, unless an earlier benchmark has had it. One
 * that is crossed with a list of programs does not tell those apart. */
static void name_benchmark(Planner *planner, PlannedBenchmark *benchmark, const cJSON *values)
{
    const cJSON *name = cJSON_GetObjectItem(values, "name");
    const cJSON *binary = cJSON_GetObjectItem(values, "binary");
    Buffer title = {0};
    bool crossed = name && binary && !one_case_sets(planner->vary, name, binary);
    if (name || binary)
        append_value(planner, &title, name && !crossed ? name : binary);
    benchmark->program = alloc_text(binary ? buffer_text(&title) : "");
    if (crossed) {
        buffer_append_text(&title, ", ");
        append_value(planner, &title, name);
    }
    char *key = alloc_format("benchmark %s", buffer_text(&title));
    bool suffices = name && !text_map_get(&planner->uses, key);
    free(key);
    for (const cJSON *value = values->child; value && !suffices; value = value->next) {
        if (value == name || value == binary || text_same_name(value->string, "baseline"))
            continue;
        buffer_printf(&title, "%s%s=", title.size ? ", " : "", value->string);
        append_value(planner, &title, value);
    }
    benchmark->name = distinguish(planner, "benchmark", alloc_text(buffer_text(&title)));
    benchmark->varied = cJSON_Duplicate(values, true);
    buffer_free(&title);
}

/* Two programs may be the same bytes and have different baselines. Their benchmarks then have the
 * same values, and take those baselines in turn. */
static const char *paired_baseline(const Planner *planner, const cJSON *values)
{
    const cJSON *binary = cJSON_GetObjectItem(values, "binary");
    const cJSON *baseline = planner->baselines ? planner->baselines->child : NULL;
    const char *paired[MOST_BENCHMARKS];
    size_t count = 0, earlier = 0;
    for (const cJSON *listed = baseline ? planner->binaries->child : NULL; listed;
         listed = listed->next, baseline = baseline->next)
        if (cJSON_Compare(listed, binary, true))
            paired[count++] = cJSON_GetStringValue(baseline);
    for (size_t i = 0; count && i + 1 < planner->plan->count; i++)
        earlier += cJSON_Compare(planner->plan->items[i].varied, values, true) != 0;
    return count ? paired[earlier % count] : NULL;
}

static bool plan_baseline(const Planner *planner, PlannedBenchmark *benchmark, const cJSON *values,
                          Error *error)
{
    const Rules *rules = &planner->plan->rules;
    const cJSON *own = cJSON_GetObjectItem(values, "baseline");
    const char *program = own ? cJSON_GetStringValue(own) : paired_baseline(planner, values);
    if (own && !(program && strchr(program, ':')))
        return error_in_field(error, "baseline", "baseline: a case's baseline must be a program");
    if (!program && *benchmark->program && (rules->baseline_program || rules->baseline_id))
        return error_in_field(error, "baseline",
                              "baseline: the suite has several programs, so give each its own: in "
                              "its case, or as vary.baseline in the order of vary.binary");
    program = program ? program : rules->baseline_program ? rules->baseline : NULL;
    if (!program)
        return rules->series || !rules_need_baseline(rules) ||
               error_in_field(error, "series",
                              "series is required: name the history that this gate belongs to, or "
                              "give a program as its baseline");
    cJSON *draft = cJSON_Duplicate(benchmark->drafts[SIDE_CANDIDATE], true);
    benchmark->drafts[SIDE_BASELINE] = draft;
    cJSON_DeleteItemFromObject(draft, "labels");
    cJSON_DeleteItemFromObject(draft, "reference");
    return draft_set(draft, "binary", program, error);
}

static bool check_visits(const Rules *rules, const Region *region, Error *error)
{
    for (const Rule *rule = rules->items; rule < rules->items + rules->count; rule++) {
        const char *field = rule->is_ceiling ? "ceilings" : "metrics";
        if (rule->metric->kind == METRIC_CYCLES_PER_VISIT && !region->function && !region->marks)
            return error_in_field(
                error, field, "%s: cycles_per_visit needs region.function or region.marks", field);
    }
    return true;
}

static bool add_benchmark(void *context, const cJSON *draft, const cJSON *values, Error *error)
{
    Planner *planner = context;
    GatePlan *plan = planner->plan;
    plan->items = alloc_grow(plan->items, &plan->capacity, plan->count + 1, sizeof *plan->items);
    PlannedBenchmark *benchmark = &plan->items[plan->count++];
    *benchmark = (PlannedBenchmark){.drafts = {cJSON_Duplicate(draft, true)}};
    if (values)
        name_benchmark(planner, benchmark, values);
    else
        benchmark->program = alloc_text("");

    cJSON *candidate = benchmark->drafts[SIDE_CANDIDATE];
    cJSON_DeleteItemFromObject(candidate, "baseline");
    Definition *definition = definition_parse(candidate, planner->limits, error);
    if (!definition)
        return false;
    benchmark->cap = definition->budget.instructions;
    for (size_t i = 0; i < definition->warnings.count; i++)
        rules_warn(&plan->rules, definition->warnings.items[i]);
    reruns_prepare_first(&plan->rules, definition, planner->benchmarks, candidate);
    bool fit = check_visits(&plan->rules, &definition->region, error);
    definition_free(definition);
    return fit && plan_baseline(planner, benchmark, values, error);
}

static bool pair_baselines(Planner *planner, const cJSON *vary, cJSON *pairs, Error *error)
{
    VaryShape shape = {0};
    bool listed = !pairs->child || vary_normalise(pairs, MOST_BENCHMARKS, &shape, error);
    cJSON_Delete(shape.fields);
    planner->baselines = pairs->child;
    planner->binaries = cJSON_GetObjectItem(vary, "binary");
    return listed &&
           (!pairs->child ||
            cJSON_GetArraySize(planner->baselines) == cJSON_GetArraySize(planner->binaries) ||
            error_in_field(error, "vary.baseline",
                           "vary.baseline: give one program for each of vary.binary, in order"));
}

static bool add_suite(Planner *planner, const cJSON *draft, Error *error)
{
    cJSON *vary = cJSON_Duplicate(planner->plan->rules.vary, true), *pairs = cJSON_CreateObject();
    cJSON_AddItemToObject(pairs, "baseline", cJSON_DetachItemFromObject(vary, "baseline"));
    SweepPlan sweep;
    bool made = sweep_plan_make(&sweep, draft, vary, planner->limits->sweep, error);
    sweep.keeps_policy = true;
    planner->benchmarks = sweep.shape.count;
    planner->vary = vary;
    made = made &&
           (planner->benchmarks <= MOST_BENCHMARKS ||
            error_in_field(error, "vary", "vary: a gate takes at most %d benchmarks, and not %zu",
                           MOST_BENCHMARKS, planner->benchmarks)) &&
           pair_baselines(planner, vary, pairs, error) &&
           sweep_plan_each_run(&sweep, add_benchmark, planner, error);
    sweep_plan_free(&sweep);
    cJSON_Delete(pairs);
    cJSON_Delete(vary);
    return made;
}

/* Programs that are known by their places would get each other's baselines if one were added. */
static void warn_of_order(GatePlan *plan, const TextMap *programs)
{
    bool from_series = false;
    for (size_t i = 0; i < plan->count; i++)
        from_series |= !plan->items[i].drafts[SIDE_BASELINE];
    for (size_t i = 0; from_series && plan->rules.series && i < programs->count; i++)
        if (strstr(programs->entries[i].value, " #"))
            rules_warn(&plan->rules,
                       "vary: some programs have no names of their own, so they are matched with "
                       "their baselines by their order. Give each file, or each case, a name.");
}

bool gate_plan_make(GatePlan *plan, const cJSON *draft, const cJSON *fields,
                    const FileNames *file_names, const Limits *limits, Error *error)
{
    Planner planner = {plan, file_names, limits, .benchmarks = 1};
    bool made = rules_read(&plan->rules, fields, error) &&
                (plan->rules.vary ? add_suite(&planner, draft, error)
                                  : add_benchmark(&planner, draft, NULL, error));
    if (made)
        plan->heading = sweep_plan_heading(&(SweepPlan){.draft = draft});
    warn_of_order(plan, &planner.programs);
    text_map_free(&planner.programs);
    text_map_free(&planner.uses);
    return made;
}

void gate_plan_free(GatePlan *plan)
{
    for (PlannedBenchmark *item = plan->items; item < plan->items + plan->count; item++) {
        free(item->name);
        free(item->program);
        cJSON_Delete(item->varied);
        for (GateSide side = 0; side < GATE_SIDES; side++)
            cJSON_Delete(item->drafts[side]);
    }
    free(plan->items);
    cJSON_Delete(plan->heading);
    rules_free(&plan->rules);
}

bool gate_plan_blame(const PlannedBenchmark *benchmark, GateSide side, Error *error)
{
    if (error->kind == ERROR_CANCELLED)
        return false;
    if (side == SIDE_BASELINE)
        error_format(error, error->kind, "baseline", "baseline: %s", error->message);
    if (benchmark->name)
        error_format(error, error->kind, error->field, "%.200s: %s", benchmark->name,
                     error->message);
    return false;
}
