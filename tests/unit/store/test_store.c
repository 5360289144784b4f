#include <glob.h>
#include <pthread.h>
#include <stdio.h>
#include <unistd.h>

#include "store/folder.h"
#include "store/profile.h"
#include "store/record.h"
#include "tests/support/expect.h"
#include "tests/support/trial.h"

enum { ENTRIES = 16 };

typedef struct {
    char top[32];
    StoreFolder folder;
    Profiles profiles;
} Fixture;

static glob_t files_of(const Fixture *fixture)
{
    glob_t files = {0};
    char *pattern = alloc_format("%s/*", fixture->folder.path);
    glob(pattern, 0, NULL, &files);
    free(pattern);
    return files;
}

static size_t file_count(const Fixture *fixture)
{
    glob_t files = files_of(fixture);
    size_t count = files.gl_pathc;
    globfree(&files);
    return count;
}

static int set_up(void **state)
{
    Fixture *fixture = *state =
        alloc_copy(&(Fixture){.top = "/tmp/axpsim-XXXXXX"}, sizeof *fixture);
    assert_non_null(mkdtemp(fixture->top));
    char *path = alloc_format("%s/store", fixture->top);
    assert_true(store_folder_open(&fixture->folder, path, ENTRIES * store_charge(1), NULL));
    free(path);
    fixture->profiles.store = store_in_folder(&fixture->folder);
    return 0;
}

static int tear_down(void **state)
{
    Fixture *fixture = *state;
    glob_t files = files_of(fixture);
    for (size_t i = 0; i < files.gl_pathc; i++)
        unlink(files.gl_pathv[i]);
    globfree(&files);
    int status = rmdir(fixture->folder.path) || rmdir(fixture->top);
    store_folder_close(&fixture->folder);
    profiles_free(&fixture->profiles);
    free(fixture);
    return status;
}

static void save(const Fixture *fixture, unsigned format, const char *text)
{
    ProfileKey key = profile_key(&fixture->profiles, "test", format, NULL);
    profile_save(&fixture->profiles, &key, bytes_of_text(text));
}

static bool holds(Fixture *fixture, unsigned format, const char *text)
{
    ProfileKey key = profile_key(&fixture->profiles, "test", format, NULL);
    Buffer record = {0};
    bool found = profile_load(&fixture->profiles, &key, &record);
    assert_string_equal(buffer_text(&record), found ? text : "");
    buffer_free(&record);
    return found;
}

static void write_file(const char *path, Bytes bytes)
{
    FILE *file = fopen(path, "wb");
    assert_non_null(file);
    assert_int_equal(fwrite(bytes.data, 1, bytes.size, file), bytes.size);
    assert_int_equal(fclose(file), 0);
}

TEST(a_record_reads_back_exactly_and_no_further)
{
    Buffer record = {0};
    record_put_count(&record, 300);
    assert_memory_equal(record.data, "\xac\x02", 2);
    record_put_count(&record, UINT64_MAX);
    record_put_number(&record, -0.1);
    RecordReader reader = {.rest = buffer_bytes(&record)};
    assert_int_equal(record_count(&reader), 300);
    assert_int_equal(record_count(&reader), UINT64_MAX);
    assert_near(record_number(&reader), -0.1, 0);
    assert_true(record_finished(&reader));
    assert_int_equal(record_count(&reader), 0);
    assert_false(record_finished(&reader));
    assert_int_equal(record_list_length(&(RecordReader){.rest = buffer_bytes(&record)}), 0);
    buffer_free(&record);
}

TEST(every_cut_and_every_changed_byte_makes_an_entry_missing)
{
    Fixture *fixture = *state;
    save(fixture, 1, "profile");
    assert_false(holds(fixture, 2, "profile"));
    glob_t files = files_of(fixture);
    Buffer entry = {0};
    assert_true(buffer_read_file(&entry, files.gl_pathv[0], SIZE_MAX, NULL));
    for (size_t i = 0; i < entry.size; i++) {
        write_file(files.gl_pathv[0], (Bytes){entry.data, i});
        assert_false(holds(fixture, 1, "profile"));
        entry.data[i] ^= 1;
        write_file(files.gl_pathv[0], buffer_bytes(&entry));
        assert_false(holds(fixture, 1, "profile"));
        entry.data[i] ^= 1;
    }
    save(fixture, 1, "profile");
    assert_true(holds(fixture, 1, "profile"));
    buffer_free(&entry);
    globfree(&files);
}

TEST(the_least_recently_used_entry_goes_and_other_files_stay)
{
    Fixture *fixture = *state;
    char *other = alloc_format("%s/notes.txt", fixture->folder.path);
    write_file(other, bytes_of_text("mine"));
    for (unsigned i = 0; i < ENTRIES; i++)
        save(fixture, i, "profile");
    assert_true(holds(fixture, 0, "profile"));
    save(fixture, ENTRIES, "profile");
    for (unsigned i = 0; i <= ENTRIES; i++)
        assert_int_equal(holds(fixture, i, "profile"), i != 1);
    assert_int_equal(access(other, F_OK), 0);
    free(other);
}

static void *overwrite_often(void *fixture)
{
    for (int i = 0; i < 200; i++)
        save(fixture, 1, "profile");
    return NULL;
}

TEST(a_reader_never_sees_half_of_an_entry)
{
    save(*state, 1, "profile");
    pthread_t writers[2];
    for (size_t i = 0; i < COUNT_OF(writers); i++)
        assert_int_equal(pthread_create(&writers[i], NULL, overwrite_often, *state), 0);
    int found = 0;
    for (int i = 0; i < 1000; i++)
        found += holds(*state, 1, "profile");
    for (size_t i = 0; i < COUNT_OF(writers); i++)
        pthread_join(writers[i], NULL);
    assert_int_equal(found, 1000);
    assert_int_equal(file_count(*state), 1);
}

static Trial sum(Store store, const char *settings, const char *input)
{
    char *all = alloc_format(
        "policy=periodic policy.samples=3 policy.window=9K policy.warmup=blrl args=sum %s",
        settings);
    Trial trial = trial_run((TrialSpec){"behave", all, input, .store = store});
    free(all);
    return trial;
}

static char *reused_by(Store store, const char *settings, const char *input)
{
    Trial trial = sum(store, settings, input);
    char *reused = json_print(json_get_path(trial.outcome.result, "cost.reused_profiles"));
    trial_free(&trial);
    return reused;
}

static char *numbers_of(Trial *trial)
{
    cJSON_DeleteItemFromObject(trial->outcome.result, "cost");
    return trial_statistics(trial);
}

TEST(another_machine_reuses_the_profiles_and_only_the_cost_changes)
{
    Store store = ((Fixture *)*state)->profiles.store;
    Trial trials[] = {sum(store, "", "40 2"), sum(store, "config=beers", "40 2"),
                      sum((Store){0}, "config=beers", "40 2")};
    assert_near(trial_number(&trials[0], "cost.passes"), 3, 0);
    assert_near(trial_number(&trials[1], "cost.passes"), 1, 0);
    assert_string_equal(buffer_text(&trials[1].output), "sum 42\n");
    char *reused = numbers_of(&trials[1]);
    char *fresh = numbers_of(&trials[2]);
    assert_string_equal(reused, fresh);
    free(reused);
    free(fresh);
    for (size_t i = 0; i < COUNT_OF(trials); i++)
        trial_free(&trials[i]);
}

TEST(a_profile_serves_only_its_own_input_region_and_options)
{
    const char *cases[][3] = {
        {"", "1", "[]"},
        {"seed=9 policy.warmup.coverage=0.5", "1", "[\"length\",\"reuse\"]"},
        {"policy.warmup.line=32", "1", "[\"length\"]"},
        {"policy.offset=0.25", "1", "[\"length\"]"},
        {"region.skip=10", "1", "[]"},
        {"env.A=b", "1", "[]"},
        {"", "2", "[]"},
    };
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        char *reused = reused_by(((Fixture *)*state)->profiles.store, cases[i][0], cases[i][1]);
        assert_string_equal(reused, cases[i][2]);
        free(reused);
    }
}

TEST(a_pass_that_is_cancelled_leaves_no_profile)
{
    Fixture *fixture = *state;
    Trial trial = trial_run((TrialSpec){"two_phases", "policy=periodic policy.warmup=blrl",
                                        .cancel_at = 10, .store = fixture->profiles.store});
    assert_int_equal(trial.outcome.failure.error.kind, ERROR_CANCELLED);
    assert_int_equal(file_count(fixture), 1); /* the length, whose pass had ended */
    trial_free(&trial);
}

#define IN_FOLDER(test) cmocka_unit_test_setup_teardown(test, set_up, tear_down)

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_record_reads_back_exactly_and_no_further),
        IN_FOLDER(every_cut_and_every_changed_byte_makes_an_entry_missing),
        IN_FOLDER(the_least_recently_used_entry_goes_and_other_files_stay),
        IN_FOLDER(a_reader_never_sees_half_of_an_entry),
        IN_FOLDER(another_machine_reuses_the_profiles_and_only_the_cost_changes),
        IN_FOLDER(a_profile_serves_only_its_own_input_region_and_options),
        IN_FOLDER(a_pass_that_is_cancelled_leaves_no_profile),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
