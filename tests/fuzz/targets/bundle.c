/* A sweep's bundle, once unpacked: it is refused clearly, or gives runs whose bundled figures agree
 * with themselves. The input is its files, each a path, a line feed and contents, with form feeds
 * between. The server has no stored artifact. */
#include "api/submit/bundle.h"
#include "analysis/sweep/reproduction.h"
#include "api/submit/archives.h"
#include "base/alloc.h"
#include "db/queries/artifacts.h"
#include "guest/files/path.h"
#include "tests/fuzz/fuzz.h"
#include "tests/support/expect.h"

/* The SHA-256 of "abc". */
#define HEX "ba7816bf8f01cfea414140de5dae2223b00361a396177a9cb410ff61f20015ad"

static Bytes input;
static Spool contents; /* the same */

__typeof__(archives_each_file) each_file_of_input __asm__("__wrap_archives_each_file");
__typeof__(artifacts_size) no_artifact __asm__("__wrap_artifacts_size");

static size_t find(uint8_t byte, size_t from, size_t to)
{
    while (from < to && input.data[from] != byte)
        from++;
    return from;
}

bool each_file_of_input(const Digest *digest, const Limits *limits, Uploads *uploads, Db *db,
                        ArchiveVisitor *visit, void *context, Error *error)
{
    (void)digest, (void)limits, (void)uploads, (void)db;
    bool going = true;
    for (size_t start = 0, end; going && start < input.size; start = end + 1) {
        end = find('\f', start, input.size);
        size_t feed = find('\n', start, end);
        char *path = alloc_format("%.*s", (int)(feed - start), (const char *)input.data + start);
        if (feed < end && path_check_input(path, NULL))
            going = visit(context, path, (Extent){&contents, feed + 1, end - feed - 1}, error);
        free(path);
    }
    return going;
}

bool no_artifact(Db *db, const Digest *digest, int64_t *size, Error *error)
{
    (void)db, (void)digest;
    *size = -1;
    return error_set(error, ERROR_INPUT, "this server has no such artifact");
}

static void assert_agrees_with_itself(const SweepSubmission *sweep)
{
    const NewExperiments *runs = &sweep->runs.experiments;
    Reproduction reproduction = {0};
    for (size_t i = 0; i < runs->count; i++) {
        if (!runs->items[i].expected)
            continue;
        cJSON *expected =
            json_parse(bytes_of_text(runs->items[i].expected), JSON_DEFAULT_DEPTH, NULL);
        assert_non_null(expected);
        cJSON_AddTrueToObject(expected, "complete");
        reproduction_add(&reproduction, 1, expected, expected);
        cJSON_Delete(expected);
    }
    cJSON *found = reproduction_finish(&reproduction, sweep->origin, true);
    assert_false(cJSON_IsFalse(json_get(found, "agrees")));
    assert_true(json_get_number(found, "compared") == json_get_number(sweep->origin, "results"));
    cJSON_Delete(found);
}

static int read_bundle(const uint8_t *data, size_t size)
{
    Error error = {0};
    input = (Bytes){data, size};
    assert_true(spool_append(&contents, input, &error));
    Service service = {.limits = limits_default(), .fit_binaries = fit_binaries_create()};
    Uploads uploads = {0};
    SweepSubmission sweep = {.runs = {&service, NULL, &uploads, .owner = "owner"}};
    cJSON *reference = json_text(ARTIFACT_PREFIX HEX);
    bool accepted = bundle_check(&sweep, reference, &error);
    if (accepted)
        assert_agrees_with_itself(&sweep);
    else
        assert_clear_refusal(&error);
    cJSON_Delete(reference);
    sweep_submission_free(&sweep);
    uploads_free(&uploads);
    fit_binaries_destroy(service.fit_binaries);
    spool_free(&contents);
    return accepted;
}

static void seed(Corpus *corpus)
{
    corpus_add_text(
        corpus,
        "s/sweep.json\n{\"bundle_format\": 1, \"definition\": {\"binary\": \"example:chess\"}, "
        "\"vary\": {\"config.l2.ways\": [2, 3, 4]}, \"skipped\": [{\"varied\": "
        "{\"config.l2.ways\": 3}, \"field\": \"config.l2\", \"reason\": \"no\"}]}\f"
        "s/artifacts/" HEX "\nabc\f"
        "s/runs/7.json\n{\"varied\": {\"config.l2.ways\": 2}, \"file_names\": {\"input.stdin\": "
        "\"a.txt\"}, \"definition\": {\"binary\": \"example:chess\", \"config\": {\"l2\": "
        "{\"ways\": 2}}, \"input\": {\"stdin\": \"" ARTIFACT_PREFIX HEX "\"}}, \"result\": "
        "{\"complete\": true, \"engine_version\": \"3\", \"instructions\": 18446744073709551615, "
        "\"cpi\": {\"value\": 0.5, \"low\": null}, \"counters\": {\"l2.misses\": 7}}}");
}

const FuzzTarget bundle_target = {"bundle", read_bundle, seed, 500};
