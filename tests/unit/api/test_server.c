/* The server and its pool, without a database. */
#include <semaphore.h>
#include <stdio.h>
#include <sys/socket.h>
#include <time.h>
#include <unistd.h>

#include "api/auth/caller.h"
#include "api/http/server.h"
#include "tests/support/expect.h"

/* libpq refuses it without trying to connect. */
#define NO_DATABASE "no_such_option=1"

enum { CROWD = 20 };

static void answer(Request *request)
{
    reply_text(&request->reply, MHD_HTTP_OK, TYPE_TEXT, "hello");
}

/* The socket is on loopback either way: only what the server is told of it differs. */
static long status_without_a_token(bool on_loopback)
{
    static const Route routes[] = {{"GET", "/", .handler = answer}, {0}};
    ServerSpec spec = {.routes = routes,
                       .access = access_by_tokens((Quotas){0}),
                       .database_url = NO_DATABASE,
                       .connections = 4,
                       .patience = 60};
    Listener listener;
    assert_true(listener_open(&listener, "127.0.0.1:0", NULL));
    assert_true(listener.on_loopback);
    listener.on_loopback = on_loopback;
    struct sockaddr_storage address;
    socklen_t size = sizeof address;
    assert_int_equal(getsockname(listener.socket, (struct sockaddr *)&address, &size), 0);
    Server *server = server_start(&listener, &spec, NULL);

    int client = socket(AF_INET, SOCK_STREAM, 0);
    char line[sizeof "HTTP/1.1 200"] = "";
    assert_int_equal(connect(client, (struct sockaddr *)&address, size), 0);
    dprintf(client, "GET / HTTP/1.1\r\nHost: localhost\r\n\r\n");
    assert_int_equal(recv(client, line, sizeof line - 1, MSG_WAITALL), sizeof line - 1);
    close(client);
    server_stop(server);
    return strtol(line + strlen("HTTP/1.1"), NULL, 10);
}

TEST(tokens_are_demanded_everywhere_but_on_loopback)
{
    assert_int_equal(status_without_a_token(true), MHD_HTTP_OK);
    assert_int_equal(status_without_a_token(false), MHD_HTTP_UNAUTHORIZED);
    assert_true(authority_is_loopback("127.8.9.1:80") && authority_is_loopback("[::1]"));
    assert_false(authority_is_loopback("0.0.0.0:80") || authority_is_loopback("[::]") ||
                 authority_is_loopback("127.0.0.1.example") ||
                 authority_is_loopback("localhost.example"));
}

static void hold(void *release, Db *db)
{
    (void)db;
    sem_wait(release);
}

static void report(void *done, Db *db)
{
    (void)db;
    sem_post(done);
}

/* Whether a task still runs behind a crowd of `classes` and `callers` that never ends. */
static bool gets_past(Task task, const TaskClass classes[2], uint64_t callers)
{
    sem_t release, done;
    sem_init(&release, 0, 0);
    sem_init(&done, 0, 0);
    Pool *pool = pool_start(NO_DATABASE);
    Task crowd[CROWD];
    for (size_t i = 0; i < CROWD; i++) {
        crowd[i] = (Task){hold, &release, classes[i % 2], .caller = i % callers};
        pool_submit(pool, &crowd[i]);
    }
    task.run = report;
    task.context = &done;
    pool_submit(pool, &task);
    bool ran = sem_timedwait(&done, &(struct timespec){.tv_sec = time(NULL) + 60}) == 0;
    for (size_t i = 0; i < CROWD; i++)
        sem_post(&release);
    pool_stop(pool);
    pool_free(pool);
    return ran;
}

TEST(no_caller_takes_all_threads_of_a_class)
{
    for (TaskClass task_class = 0; task_class < TASK_CLASSES; task_class++)
        assert_true(gets_past((Task){.task_class = task_class, .caller = 1},
                              (TaskClass[]){task_class, task_class}, 1));
}

TEST(uploads_and_waiters_together_leave_room_for_reads)
{
    assert_true(gets_past((Task){.task_class = TASK_QUICK},
                          (TaskClass[]){TASK_UPLOAD, TASK_RESUMED}, CROWD));
}

int main(void)
{
    setenv("AXPSIM_LOG_LEVEL", "error", true);
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(tokens_are_demanded_everywhere_but_on_loopback),
        cmocka_unit_test(no_caller_takes_all_threads_of_a_class),
        cmocka_unit_test(uploads_and_waiters_together_leave_room_for_reads),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
