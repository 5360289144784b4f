/* Each test forks a process that enters the simulator's confinement and then tries something. */
#include "tests/support/expect.h"

#include <errno.h>
#include <fcntl.h>
#include <pthread.h>
#include <seccomp.h>
#include <signal.h>
#include <stdio.h>
#include <sys/mman.h>
#include <sys/resource.h>
#include <sys/socket.h>
#include <sys/stat.h>
#include <sys/uio.h>
#include <sys/wait.h>
#include <unistd.h>

#include "base/subprocess.h"
#include "worker/confinement.h"

enum { NOBODY = 65534, NOT_CONFINED = 200 };
#define GIB (UINT64_C(1) << 30)

typedef long (*Deed)(void);

static pid_t tester;
static char own_file[] = "/tmp/axpsim-test-XXXXXX";

static bool confine(void)
{
    Confinement confinement;
    Limits limits = limits_default();
    return confinement_enter(&confinement, NULL) &&
           confinement_limit(&confinement, &limits, 1, NULL);
}

static bool confine_as_ordinary_user(void)
{
    return (geteuid() != 0 || setuid(NOBODY) == 0) && confine();
}

static bool stay_free(void)
{
    return true;
}

/* Gives the deed's errno, or 0 if it succeeds. */
static int attempt(bool (*prepare)(void), Deed deed)
{
    pid_t process = fork();
    if (process == 0)
        _exit(!prepare() ? NOT_CONFINED : deed() < 0 ? errno : 0);
    int status = subprocess_wait(process);
    assert_true(WIFEXITED(status));
    return WEXITSTATUS(status);
}

static void assert_refused(Deed deed, int cause)
{
    assert_int_equal(attempt(stay_free, deed), 0);
    assert_int_equal(attempt(confine, deed), cause);
    assert_int_equal(attempt(confine_as_ordinary_user, deed), cause);
}

static long open_a_file(void)
{
    return open(own_file, O_RDONLY);
}

static long look_at_a_file(void)
{
    return stat(own_file, &(struct stat){0});
}

static long change_a_file(void)
{
    return chmod(own_file, 0644);
}

TEST(host_files_are_out_of_reach)
{
    assert_refused(open_a_file, EPERM);
    assert_refused(look_at_a_file, EPERM);
    assert_refused(change_a_file, EPERM);
}

/* As under gVisor, libseccomp then refuses SCMP_ACT_KILL_PROCESS. */
static bool confine_without_kill_process(void)
{
    return seccomp_api_set(1) == 0 && confine();
}

TEST(a_kernel_that_cannot_kill_a_process_confines_all_the_same)
{
    assert_int_equal(attempt(confine_without_kill_process, open_a_file), EPERM);
}

static long make_a_network_socket(void)
{
    return socket(AF_INET, SOCK_STREAM, 0);
}

static long make_a_unix_socket(void)
{
    return socket(AF_UNIX, SOCK_STREAM, 0);
}

TEST(no_socket_can_be_made)
{
    assert_refused(make_a_network_socket, EPERM);
    assert_refused(make_a_unix_socket, EPERM);
}

static long start_a_process(void)
{
    pid_t process = fork();
    if (process == 0)
        _exit(0);
    return process;
}

static long run_a_program(void)
{
    return execl("/bin/true", "true", NULL);
}

static long signal_the_tester(void)
{
    return kill(tester, 0);
}

static long signal_the_testers_thread(void)
{
    return tgkill(tester, tester, 0);
}

static long read_the_testers_limits(void)
{
    return prlimit(tester, RLIMIT_CPU, NULL, &(struct rlimit){0});
}

static long read_memory_by_process_id(void)
{
    char byte = 0;
    struct iovec place = {&byte, 1};
    return process_vm_readv(getpid(), &place, 1, &place, 1, 0);
}

TEST(other_processes_cannot_be_started_or_touched)
{
    assert_refused(start_a_process, EPERM);
    assert_refused(run_a_program, EPERM);
    assert_refused(signal_the_tester, EPERM);
    assert_refused(signal_the_testers_thread, EPERM);
    assert_refused(read_the_testers_limits, EPERM);
    assert_refused(read_memory_by_process_id, EPERM);
}

static long reserve(uint64_t size, int protection)
{
    int flags = MAP_PRIVATE | MAP_ANONYMOUS | MAP_NORESERVE;
    return mmap(NULL, size, protection, flags, -1, 0) == MAP_FAILED ? -1 : 0;
}

static long take_64_gib(void)
{
    return reserve(64 * GIB, PROT_READ | PROT_WRITE);
}

static long lift_the_memory_limit(void)
{
    return setrlimit(RLIMIT_DATA, &(struct rlimit){RLIM_INFINITY, RLIM_INFINITY});
}

TEST(memory_is_capped_for_good)
{
    assert_refused(take_64_gib, ENOMEM);
    assert_refused(lift_the_memory_limit, EPERM);
}

static long take_what_the_largest_guest_needs(void)
{
    long replayer = reserve(32 * GIB, PROT_READ | PROT_WRITE);
    return replayer | reserve(32 * GIB, PROT_NONE) | reserve(4 * GIB, PROT_READ | PROT_WRITE);
}

TEST(the_largest_guest_fits_beside_a_live_point_replayer)
{
    assert_int_equal(attempt(confine, take_what_the_largest_guest_needs), 0);
}

static void *try_the_file(void *cause)
{
    free(alloc_zeroed(1, 1 << 20));
    *(int *)cause = open_a_file() < 0 ? errno : 0;
    return NULL;
}

static long open_a_file_on_a_thread(void)
{
    pthread_t thread;
    int cause = EAGAIN;
    if (pthread_create(&thread, NULL, try_the_file, &cause) == 0)
        pthread_join(thread, NULL);
    errno = cause;
    return cause ? -1 : 0;
}

TEST(threads_run_and_are_confined_too)
{
    assert_refused(open_a_file_on_a_thread, EPERM);
}

static int create_own_file(void **state)
{
    (void)state;
    tester = getpid();
    int file = mkstemp(own_file);
    return fchmod(file, 0644) | close(file);
}

static int remove_own_file(void **state)
{
    (void)state;
    return remove(own_file);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(host_files_are_out_of_reach),
        cmocka_unit_test(a_kernel_that_cannot_kill_a_process_confines_all_the_same),
        cmocka_unit_test(no_socket_can_be_made),
        cmocka_unit_test(other_processes_cannot_be_started_or_touched),
        cmocka_unit_test(memory_is_capped_for_good),
        cmocka_unit_test(the_largest_guest_fits_beside_a_live_point_replayer),
        cmocka_unit_test(threads_run_and_are_confined_too),
    };
    return cmocka_run_group_tests(tests, create_own_file, remove_own_file);
}
