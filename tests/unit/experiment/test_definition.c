#include "experiment/catalogue.h"
#include "experiment/draft.h"
#include "tests/support/expect.h"
#include "tests/support/trial.h"

#define SOME_DIGEST "ba7816bf8f01cfea414140de5dae2223b00361a396177a9cb410ff61f20015ad"

static Definition *defined(const char *settings)
{
    Error error;
    Definition *definition = definition_with(settings, &error);
    if (!definition)
        fail_msg("%s", error.message);
    return definition;
}

static Definition *parsed(cJSON *draft)
{
    Limits limits = limits_default();
    Error error;
    Definition *definition = definition_parse(draft, &limits, &error);
    if (!definition)
        fail_msg("%s", error.message);
    cJSON_Delete(draft);
    return definition;
}

/* Frees both. */
static void assert_same(Definition *a, Definition *b)
{
    cJSON *left = definition_to_json(a);
    cJSON *right = definition_to_json(b);
    char *texts[] = {json_print(left), json_print(right)};
    assert_string_equal(texts[0], texts[1]);
    assert_int_equal(a->warnings.count, b->warnings.count);
    free(texts[0]);
    free(texts[1]);
    cJSON_Delete(left);
    cJSON_Delete(right);
    definition_free(a);
    definition_free(b);
}

TEST(only_the_binary_is_required)
{
    Definition *definition = defined("");
    assert_string_equal(definition->preset, "ev6");
    assert_string_equal(definition->policy.kind->name, "auto");
    assert_near(definition->budget.confidence, 0.997, 0);
    assert_int_equal(definition->seed, 1);
    definition_free(definition);

    cJSON *empty = cJSON_CreateObject();
    Limits limits = limits_default();
    Error error;
    assert_null(definition_parse(empty, &limits, &error));
    assert_string_equal(error.field, "binary");
    cJSON_Delete(empty);
}

TEST(the_canonical_form_parses_back)
{
    Definition *definition =
        defined("name=x labels.a.b=c args='1 \"2 3\"' files.d/e.txt=" SOME_DIGEST " env.K=V "
                "config='-ruu:size 32 -fastfwd 1000 -v' config.l2=none policy=smarts "
                "policy.unit=500 budget.error=1% "
                "seed=18446744073709551615 reference=true");
    assert_string_equal(text_map_get(&definition->labels, "a.b"), "c");
    assert_string_equal(text_map_get(&definition->input.files, "d/e.txt"), "sha256:" SOME_DIGEST);
    assert_int_equal(definition->seed, UINT64_MAX);
    assert_same(parsed(definition_to_json(definition)), definition);
}

TEST(the_order_of_settings_does_not_matter)
{
    assert_same(
        defined("config=wide8 config.l2=2MB config.l2.ways=8 policy=smarts policy.unit=50"),
        defined("policy.unit=50 policy=smarts CONFIG.L2.Ways=8 config.l2=2MB config=wide8"));
}

TEST(a_file_as_people_write_it_equals_the_clean_one)
{
    const char *text =
        "\xef\xbb\xbf{\r\n  // small L2\r\n  \"Binary\": \" Example:Compress\",\r\n"
        "  \"config\": {\"L2\": {\"size\": 256k, \"ways\": \"8\"}, \"preset\": \"EV6\"},\r\n"
        "  \"budget\": {\"instructions\": 50_000_000, \"error\": \"3 %\", \"seconds\": "
        "\"60s\"},\r\n"
        "  \"input\": {\"args\": [10]}, \"region\": {\"length\": 2e9},\r\n}\r\n";
    Limits limits = limits_default();
    assert_same(parsed(draft_decode(bytes_of_text(text), &limits, NULL)),
                defined("config.l2.size=262144 config.l2.ways=8 budget.instructions=50M "
                        "budget.error=0.03 budget.seconds=60 args=10 region.length=2G"));
}

TEST(a_three_way_cache_of_48_kb_is_accepted)
{
    Definition *definition = defined("config.l1d.size=48KB config.l1d.ways=3");
    assert_int_equal(definition->config.l1d.size, 49152);
    definition_free(definition);
}

TEST(errors_name_the_field)
{
    const char *cases[][3] = {
        {"config.l1d.ways=0", "config.l1d.ways", "too small"},
        {"config.l1d.size=50KB", "config.l1d.size", "is 50KB, which does not divide"},
        {"config.l1d.size=50KB", "config.l1d.size", "use 32KB or 64KB"},
        {"budget.error=200%", "budget.error", "too large; use 0.01% to 50%, or none"},
        {"config.presett=ev6", "config.presett", "Did you mean \"preset\"?"},
        {"config=ev7", "config.preset", "Did you mean \"ev6\"?"},
        {"config='{\"l2\": '", "config", "invalid JSON"},
        {"config.branch.bimodal_entries=4K", "config.branch.bimodal_entries", "Ki is 1024"},
        {"polcy=cache", "polcy", "Did you mean \"policy\"?"},
        {"policy=smart", "policy", "Did you mean \"smarts\"?"},
        {"policy=cache policy.unit=5", "policy.unit", "there is no field"},
        {"budget.instructions=0", "budget.instructions", "or none"},
        {"region.length=0", "region.length", "too small"},
        {"config.l1d.size=0", "config.l1d.size", "too small"},
        {"config.l2.size=", "config.l2.size", "not a number"},
        {"files.a=" SOME_DIGEST " files.a/b/c=" SOME_DIGEST, "input.files", "folder"},
        {"budget.error=3", "budget.error", "% sign"},
        {"binary=a.out", "binary", "sha256:"},
        {"binary=example:nothing", "binary", "compress"},
        {"stdin=hello", "input.stdin", "sha256:"},
        {"files.../x=" SOME_DIGEST, "input.files.../x", "input.files"},
        {"args=\"it's\"", "input.args", "never closed"},
        {"name=\xff", "name", "UTF-8"},
        {"region.skip=1e19 region.length=1e19", "region.length", "2^64"},
    };
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        Error error;
        assert_null(definition_with(cases[i][0], &error));
        assert_int_equal(error.kind, ERROR_INPUT);
        assert_string_equal(error.field, cases[i][1]);
        assert_contains(error.message, cases[i][2]);
    }
}

static void assert_identities(const char *settings, bool same_work, bool same_whole)
{
    Definition *plain = defined("");
    Definition *other = defined(settings);
    Limits limits = limits_default();
    Identities first = definition_identities(plain, NULL, &limits);
    Identities second = definition_identities(other, NULL, &limits);
    assert_int_equal(!strcmp(first.work.hex, second.work.hex), same_work);
    assert_int_equal(!strcmp(first.result.hex, second.result.hex), same_whole);
    definition_free(plain);
    definition_free(other);
}

TEST(identities_follow_what_can_change_a_number)
{
    assert_identities("name=x labels.a=b reference=true config.l2.size=1024k", true, true);
    assert_identities("seed=2", true, false);
    assert_identities("policy=detailed", true, false);
    assert_identities("budget.error=1%", true, false);
    assert_identities("args=2", false, false);
    assert_identities("env.A=b", false, false);
    assert_identities("region.skip=1", false, false);
    assert_identities("config.l2.ways=8", false, false);
    assert_identities("binary=example:chess", false, false);
}

TEST(the_reference_is_the_same_work_in_detail)
{
    Definition *sampled =
        defined("args=3 config=beers seed=7 budget.instructions=1M reference=true");
    assert_string_not_equal(definition_work_id(sampled, "a").hex,
                            definition_work_id(sampled, "b").hex);
    assert_same(parsed(definition_reference(sampled)),
                defined("args=3 config=beers policy=detailed"));
    definition_free(sampled);
}

TEST(the_catalogue_describes_policies_and_presets)
{
    cJSON *policies = catalogue_policies();
    const cJSON *smarts = policies->child;
    while (strcmp(json_get_text(smarts, "name"), "smarts") != 0)
        smarts = smarts->next;
    assert_near(json_get_number(smarts, "options.properties.unit.default"), 1000, 0);
    cJSON *presets = catalogue_presets();
    assert_int_equal(cJSON_GetArraySize(presets), 11);
    assert_near(json_get_number(presets->child, "config.core.commit_width"), 11, 0);
    cJSON *schema = catalogue_definition_schema();
    assert_near(json_get_number(schema, "properties.config.properties.l2.properties.size.default"),
                1 << 20, 0);
    cJSON_Delete(policies);
    cJSON_Delete(presets);
    cJSON_Delete(schema);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(only_the_binary_is_required),
        cmocka_unit_test(the_canonical_form_parses_back),
        cmocka_unit_test(the_order_of_settings_does_not_matter),
        cmocka_unit_test(a_file_as_people_write_it_equals_the_clean_one),
        cmocka_unit_test(a_three_way_cache_of_48_kb_is_accepted),
        cmocka_unit_test(errors_name_the_field),
        cmocka_unit_test(identities_follow_what_can_change_a_number),
        cmocka_unit_test(the_reference_is_the_same_work_in_detail),
        cmocka_unit_test(the_catalogue_describes_policies_and_presets),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
