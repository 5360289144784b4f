#include "analysis/gate/rules.h"

#include <string.h>

#include "base/alloc.h"
#include "base/options/option_row.h"
#include "base/text.h"

enum { LONGEST_NAME = 200, LARGEST_THRESHOLD = 1000 };

/* A bare fraction from here on may have been meant as a percentage. */
#define DOUBTFUL_THRESHOLD 0.1

const ExtraField gate_fields[] = {
    {"series", EXTRA_TEXT},      {"threshold", EXTRA_VALUE},
    {"metrics", EXTRA_VALUE},    {"ceilings", EXTRA_VALUE},
    {"baseline", EXTRA_PROGRAM}, {"base_branch", EXTRA_TEXT},
    {"base_commit", EXTRA_TEXT}, {"rounds", EXTRA_VALUE},
    {"vary", EXTRA_LISTS},       {0},
};

/* All but `vary`, and `ceilings`, whose values are numbers of two kinds. */
static const Option rule_options[] = {
    {OPTION_FIELD(Rules, series), .type = OPTION_TEXT},
    {OPTION_FIELD(Rules, threshold), OPTION_NUMBER, .initial = "2%", .max = LARGEST_THRESHOLD},
    {OPTION_FIELD(Rules, metrics), OPTION_LIST, .initial = "cycles"},
    {OPTION_FIELD(Rules, baseline), .type = OPTION_TEXT},
    {OPTION_FIELD(Rules, base_branch), .type = OPTION_TEXT},
    {OPTION_FIELD(Rules, base_commit), .type = OPTION_TEXT},
    {OPTION_FIELD(Rules, rounds), OPTION_COUNT, .initial = "4", .min = 1, .max = 10},
    {0},
};

void rules_warn(Rules *rules, const char *warning)
{
    for (size_t i = 0; i < rules->warnings.count; i++)
        if (strcmp(rules->warnings.items[i], warning) == 0)
            return;
    text_list_add(&rules->warnings, warning);
}

/* Whoever writes 2 means 2%, and would get a gate that lets a program triple. */
static bool check_threshold(Rules *rules, double threshold, const char *text, const char *field,
                            Error *error)
{
    if (threshold < 0 || threshold > LARGEST_THRESHOLD)
        return error_in_field(error, field, "%s: a threshold must be from 0 to %d%%", field,
                              100 * LARGEST_THRESHOLD);
    if (threshold < DOUBTFUL_THRESHOLD || (text && strchr(text, '%')))
        return true;
    if (threshold >= 1)
        return error_in_field(error, field, "%s: %g is ambiguous: write %g%% or %g%%", field,
                              threshold, threshold, 100 * threshold);
    text_list_printf(&rules->warnings,
                     "%s: %g allows a rise of %g%%. Write %g%% if that was meant, or else %g%%.",
                     field, threshold, 100 * threshold, 100 * threshold, threshold);
    return true;
}

static bool add_rule(Rules *rules, Rule rule, const char *field, Error *error)
{
    if (!rule.metric)
        return false;
    for (size_t i = 0; i < rules->count; i++)
        if (rules->items[i].metric == rule.metric && rules->items[i].is_ceiling == rule.is_ceiling)
            return error_in_field(error, field, "%s: it names %s twice", field, rule.metric->name);
    rules->items = alloc_grow(rules->items, &rules->capacity, rules->count + 1, sizeof rule);
    rules->items[rules->count++] = rule;
    return true;
}

/* `text` is NAME or NAME:THRESHOLD. */
static bool add_threshold(Rules *rules, char *text, Error *error)
{
    const char *name = strsep(&text, ":=");
    Rule rule = {metric_find(name, "metrics", error), .allowed = rules->threshold};
    Error cause;
    if (text && !quantity_parse_number(text, &rule.allowed, &cause))
        return error_in_field(error, "metrics", "metrics: %s", cause.message);
    return (!text || check_threshold(rules, rule.allowed, text, "metrics", error)) &&
           add_rule(rules, rule, "metrics", error);
}

static bool add_thresholds(Rules *rules, Error *error)
{
    for (size_t i = 0; i < rules->metrics.count; i++)
        for (char *rest = rules->metrics.items[i], *item; (item = strsep(&rest, ","));)
            if (*item && !text_same_name(item, "none") && !add_threshold(rules, item, error))
                return false;
    return true;
}

static double read_ceiling(const cJSON *value)
{
    const char *text = cJSON_GetStringValue(value);
    uint64_t count;
    double number = cJSON_GetNumberValue(value);
    if (text && quantity_parse_number(text, &number, NULL))
        return number;
    bool is_count = text ? quantity_parse_count(text, &count, NULL) : json_as_count(value, &count);
    return is_count ? (double)count : number;
}

static bool add_ceilings(Rules *rules, const cJSON *ceilings, Error *error)
{
    if (!ceilings || cJSON_IsNull(ceilings))
        return true;
    if (!cJSON_IsObject(ceilings))
        return error_in_field(error, "ceilings",
                              "ceilings: name the metric, as in ceilings.cycles=2G");
    for (const cJSON *ceiling = ceilings->child; ceiling; ceiling = ceiling->next) {
        Rule rule = {metric_find(ceiling->string, "ceilings", error), true, read_ceiling(ceiling)};
        if (rule.metric && !(rule.allowed >= 0))
            return error_in_field(
                error, "ceilings",
                "ceilings.%s: expected a number from 0 up, such as 1.5, 3%% or 2G",
                rule.metric->name);
        if (!add_rule(rules, rule, "ceilings", error))
            return false;
        if (rule.metric->kind == METRIC_MISS_RATE && rule.allowed >= 1)
            text_list_printf(&rules->warnings,
                             "ceilings.%s: no miss rate is over %g. Write %g%% if that was meant.",
                             rule.metric->name, rule.allowed, rule.allowed);
    }
    return true;
}

/* A CI system fills a variable that does not apply with nothing. */
static void drop_if_empty(char **text)
{
    if (*text && !**text) {
        free(*text);
        *text = NULL;
    }
}

static bool settle_baseline(Rules *rules, Error *error)
{
    uint64_t id;
    drop_if_empty(&rules->baseline);
    if (!rules->baseline)
        return true;
    if (rules->base_commit && !text_same_name(rules->baseline, "latest"))
        rules_warn(rules, "baseline is given, so base_commit is not used.");
    if (text_same_name(rules->baseline, "latest"))
        rules->ignores_pin = true;
    else if (strchr(rules->baseline, ':'))
        rules->baseline_program = true;
    else if (quantity_parse_count(rules->baseline, &id, NULL) && id && id <= INT64_MAX)
        rules->baseline_id = (int64_t)id;
    else
        return error_in_field(error, "baseline",
                              "baseline: \"%.60s\" is not an experiment's id, a program, or "
                              "\"latest\"",
                              rules->baseline);
    return true;
}

static bool check_length(const char *name, const char *field, Error *error)
{
    return !name || strlen(name) <= LONGEST_NAME ||
           error_in_field(error, field, "%s: it is longer than %d bytes", field, LONGEST_NAME);
}

static bool settle_names(Rules *rules, Error *error)
{
    drop_if_empty(&rules->series);
    drop_if_empty(&rules->base_branch);
    drop_if_empty(&rules->base_commit);
    if (rules->series && (strcmp(rules->series, ".") == 0 || strcmp(rules->series, "..") == 0))
        return error_in_field(error, "series", "series: \"%s\" cannot stand in a URL; rename it",
                              rules->series);
    return check_length(rules->series, "series", error) &&
           check_length(rules->base_branch, "base_branch", error) &&
           check_length(rules->base_commit, "base_commit", error);
}

bool rules_read(Rules *rules, const cJSON *fields, Error *error)
{
    cJSON *options = cJSON_Duplicate(fields, true);
    cJSON_DeleteItemFromObjectCaseSensitive(options, "ceilings");
    if (cJSON_IsNull(json_get(options, "vary")))
        cJSON_DeleteItemFromObjectCaseSensitive(options, "vary");
    rules->vary = cJSON_DetachItemFromObjectCaseSensitive(options, "vary");
    options_init(rule_options, rules);
    bool read = options_read(rule_options, rules, options, "", error) &&
                settle_names(rules, error) && settle_baseline(rules, error) &&
                check_threshold(rules, rules->threshold, json_get_text(fields, "threshold"),
                                "threshold", error) &&
                add_thresholds(rules, error) &&
                add_ceilings(rules, json_get(fields, "ceilings"), error);
    cJSON_Delete(options);
    return read && (rules->count || error_in_field(error, "metrics",
                                                   "metrics: a gate needs a metric or a ceiling"));
}

void rules_free(Rules *rules)
{
    options_free(rule_options, rules);
    free(rules->items);
    cJSON_Delete(rules->vary);
    text_list_free(&rules->warnings);
}

cJSON *rules_to_json(const Rules *rules)
{
    cJSON *json = options_to_json(rule_options, rules);
    if (!rules->series)
        json_set_text(json, "series", "");
    if (rules->vary)
        json_set(json, "vary", cJSON_Duplicate(rules->vary, true));
    if (rules->threshold >= 1) {
        char *percentage = alloc_format("%.15g%%", 100 * rules->threshold);
        json_set_text(json, "threshold", percentage);
        free(percentage);
    }
    cJSON *metrics = json_set(json, "metrics", cJSON_CreateArray());
    cJSON *ceilings = json_set(json, "ceilings", cJSON_CreateObject());
    for (const Rule *rule = rules->items; rule < rules->items + rules->count; rule++) {
        if (rule->is_ceiling) {
            json_set_number(ceilings, rule->metric->name, rule->allowed);
            continue;
        }
        char *own = alloc_format("%s:%.15g%%", rule->metric->name, 100 * rule->allowed);
        cJSON_AddItemToArray(
            metrics, json_text(rule->allowed == rules->threshold ? rule->metric->name : own));
        free(own);
    }
    return json;
}

bool rules_need_baseline(const Rules *rules)
{
    for (size_t i = 0; i < rules->count; i++)
        if (!rules->items[i].is_ceiling)
            return true;
    return false;
}

double rules_tightest(const Rules *rules)
{
    double least = INFINITY;
    for (const Rule *rule = rules->items; rule < rules->items + rules->count; rule++)
        if (metric_is_timed(rule->metric) && !rule->is_ceiling)
            least = fmin(least, rule->allowed);
    return least;
}
