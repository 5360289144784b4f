#include "tests/support/database.h"

#include <stdio.h>

#include "tests/support/expect.h"
#include "tests/support/scratch.h"

int database_start(void **state)
{
    Database *fixture = *state = alloc_zeroed(1, sizeof *fixture);
    Error error = {0};
    snprintf(fixture->folder, sizeof fixture->folder, "/tmp/axpsim-test-XXXXXX");
    if (mkdtemp(fixture->folder))
        fixture->cluster = cluster_start(fixture->folder, &error);
    if (!fixture->cluster) {
        print_error("%s\n", error.message);
        return -1;
    }
    fixture->db = db_create(cluster_url(fixture->cluster));
    return 0;
}

int database_stop(void **state)
{
    Database *fixture = *state;
    db_destroy(fixture->db);
    cluster_stop(fixture->cluster);
    int removed = scratch_remove(fixture->folder);
    free(fixture);
    return removed;
}

int64_t database_number(Db *db, const char *sql)
{
    int64_t value = -1;
    assert_true(db_query_integer(db, SQL(sql), &value, NULL));
    return value;
}

int database_race(const Database *fixture, void *(*act)(void *rival))
{
    Rival rivals[RIVALS] = {0};
    for (int i = 0; i < RIVALS; i++) {
        rivals[i].db = db_create(cluster_url(fixture->cluster));
        assert_int_equal(pthread_create(&rivals[i].thread, NULL, act, &rivals[i]), 0);
    }
    int successes = 0;
    for (int i = 0; i < RIVALS; i++) {
        pthread_join(rivals[i].thread, NULL);
        db_destroy(rivals[i].db);
        successes += rivals[i].successes;
    }
    return successes;
}

void database_run(Db *db, const char *script)
{
    Error error;
    if (!db_execute_script(db, script, &error))
        fail_msg("%s", error.message);
}
