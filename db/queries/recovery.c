#include "db/queries/recovery.h"

#include <errno.h>
#include <signal.h>
#include <sys/stat.h>

#include "db/queries/queue.h"
#include "db/queries/workers.h"

enum {
    BOOT_ID_SIZE = 64,
    /* A worker takes up to four to give up a dead connection, and then makes a new one. */
    GRACE_SECONDS = 5,
};

static const char abandoned[] =
    "{\"kind\":\"system\",\"message\":\"the workers that took this experiment stopped answering: "
    "submit it again\",\"field\":null,\"signal\":null,\"signal_name\":null,\"pc\":null,"
    "\"function\":null}";

Digest recovery_pid_space(void)
{
    Digest identity = {0};
    Buffer parts = {0};
    struct stat space;
    if (stat("/proc/self/ns/pid", &space) == 0 &&
        buffer_read_file(&parts, "/proc/sys/kernel/random/boot_id", BOOT_ID_SIZE, NULL)) {
        buffer_append(&parts, &space.st_ino, sizeof space.st_ino);
        identity = hash_bytes(buffer_bytes(&parts));
    }
    buffer_free(&parts);
    return identity;
}

static bool remove_dead_workers(Db *db, const Digest *pid_space, Error *error)
{
    DbRows *rows = workers_in_pid_space(db, pid_space, error);
    bool done = rows != NULL;
    for (size_t row = 0; done && row < db_row_count(rows); row++) {
        int64_t id = db_integer(rows, row, "id");
        if (kill((pid_t)db_integer(rows, row, "pid"), 0) != 0 && errno == ESRCH)
            done = queue_expire(db, id, GRACE_SECONDS, abandoned, error) &&
                   workers_withdraw(db, id, error);
    }
    db_rows_free(rows);
    return done;
}

bool recovery_run(Db *db, const Digest *pid_space, Error *error)
{
    return (!*pid_space->hex || remove_dead_workers(db, pid_space, error)) &&
           queue_expire(db, 0, GRACE_SECONDS, abandoned, error) &&
           queue_release_stragglers(db, error);
}
