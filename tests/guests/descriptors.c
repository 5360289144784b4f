/* Hard links, copies between descriptors, eventfd, and the files that glibc opens by itself. */
#include <dirent.h>
#include <fcntl.h>
#include <grp.h>
#include <poll.h>
#include <pthread.h>
#include <pwd.h>
#include <semaphore.h>
#include <sys/eventfd.h>
#include <sys/ioctl.h>
#include <sys/mman.h>
#include <sys/random.h>
#include <sys/sendfile.h>
#include <sys/stat.h>
#include <sys/time.h>
#include <sys/uio.h>
#include <unistd.h>

#include "tests/guests/check.h"

static int create(const char *name, const char *text)
{
    int file = open(name, O_RDWR | O_CREAT | O_TRUNC, 0666);
    CHECK(write(file, text, strlen(text)) == (long)strlen(text));
    return file;
}

static int holds(const char *name, const char *text)
{
    char found[64] = "";
    int file = open(name, O_RDONLY);
    return read(file, found, sizeof found - 1) >= 0 && !close(file) && strcmp(found, text) == 0;
}

static struct stat status_of(const char *name)
{
    struct stat status;
    CHECK(stat(name, &status) == 0);
    return status;
}

static void check_hard_links(void)
{
    int file = create("one", "a");
    CHECK(link("one", "two") == 0 && link("two", "three") == 0 && write(file, "b", 1) == 1);
    CHECK(status_of("two").st_nlink == 3 && status_of("three").st_ino == status_of("one").st_ino);
    CHECK_FAILS(link("one", "two"), EEXIST);
    CHECK_FAILS(link(".", "four"), EPERM);
    CHECK(close(file) == 0 && unlink("one") == 0 && rename("two", "four") == 0);
    CHECK(holds("four", "ab") && status_of("four").st_nlink == 2 && access("two", F_OK) != 0);
    CHECK(close(create("five", "c")) == 0 && rename("five", "four") == 0);
    CHECK(holds("four", "c") && holds("three", "ab") && status_of("three").st_nlink == 1);
}

static void check_copies(void)
{
    int from = create("from", "0123456789"), to = create("to", "");
    off_t offset = 2;
    CHECK(sendfile(to, from, &offset, 3) == 3 && offset == 5 && lseek(from, 0, SEEK_CUR) == 10);
    CHECK(lseek(from, 8, SEEK_SET) == 8 && copy_file_range(from, NULL, to, NULL, 99, 0) == 2);
    CHECK(sendfile(to, from, NULL, 99) == 0 && holds("to", "23489"));
    CHECK(pwritev2(to, &(struct iovec){"x", 1}, 1, -1, 0) == 1 && holds("to", "23489x"));
    CHECK(ftruncate(from, 100000) == 0 && sendfile(to, from, NULL, 1 << 20) == 100000 - 10);
    CHECK(utimes("to", (struct timeval[]){{1, 0}, {2, 0}}) == 0 && status_of("to").st_mtime == 2);
}

static void check_reopening(void)
{
    FILE *stream = fdopen(create("reopened", "r"), "w");
    CHECK(freopen(NULL, "r", stream) && fgetc(stream) == 'r');
    CHECK(lchmod("reopened", 0600) == 0 && (status_of("reopened").st_mode & 0777) == 0600);
    CHECK_FAILS(read(open("reopened", O_PATH), &(char){0}, 1), EBADF);
    CHECK(dup2(fileno(stream), 77) == 77 && holds("/dev/fd/77", "r"));
    CHECK(holds("/proc/self/cwd/reopened", "r"));
}

static void *count_events(void *event)
{
    eventfd_t count;
    CHECK(eventfd_read(*(int *)event, &count) == 0);
    return (void *)count;
}

static void check_events_and_thread_names(void)
{
    int event = eventfd(0, 0), semaphore = eventfd(2, EFD_SEMAPHORE | EFD_NONBLOCK);
    pthread_t thread;
    char name[16];
    void *count;
    CHECK(pthread_create(&thread, NULL, count_events, &event) == 0 && usleep(100) == 0);
    CHECK(!pthread_setname_np(thread, "counter") && !pthread_getname_np(thread, name, sizeof name));
    CHECK(strcmp(name, "counter") == 0 && poll(&(struct pollfd){event, POLLIN, 0}, 1, 0) == 0);
    CHECK(eventfd_write(event, 5) == 0 && pthread_join(thread, &count) == 0 && (long)count == 5);
    CHECK((long)count_events(&semaphore) == 1 && (long)count_events(&semaphore) == 1);
    CHECK_FAILS(eventfd_read(semaphore, &(eventfd_t){0}), EAGAIN);
}

static void check_refusals(void)
{
    int ends[2], null = open("/dev/null", O_RDONLY);
    CHECK(pipe(ends) == 0 && lseek(null, 5, SEEK_SET) == 0);
    CHECK_FAILS(fsync(ends[0]), EINVAL);
    CHECK(posix_fadvise(ends[0], 0, 0, POSIX_FADV_NORMAL) == ESPIPE);
    CHECK_FAILS(ioctl(null, FIONREAD, ends), ENOTTY);
    CHECK_FAILS(write(open("/dev/full", O_WRONLY), "x", 1), ENOSPC);
    CHECK_FAILS(mlockall(0), EINVAL);
    CHECK_FAILS(getrandom(ends, 1, 0x100), EINVAL);
    CHECK_FAILS(memfd_create("x", 0x7000), EINVAL);
}

/* Under QEMU these are the host's. */
static void check_system_files(void)
{
    CHECK(strcmp(getpwuid(getuid())->pw_dir, "/home/guest") == 0 && getgrgid(getgid()));
    sem_t *named = sem_open("/named", O_CREAT, 0600, 1);
    CHECK(named != SEM_FAILED && sem_trywait(named) == 0 && sem_open("/named", 0) == named);
    int entries = 0;
    for (DIR *threads = opendir("/proc/self/task"); readdir(threads);)
        entries++;
    CHECK(entries == 3 && holds("/proc/self/task/100/comm", "program\n"));
}

/* The call behind lchmod from glibc 2.39 on. */
static void check_fchmodat2(void)
{
    enum { FCHMODAT2 = 562 };
    CHECK(symlink("reopened", "alias") == 0);
    CHECK_FAILS(syscall(FCHMODAT2, AT_FDCWD, "alias", 0640, AT_SYMLINK_NOFOLLOW), EOPNOTSUPP);
    CHECK(syscall(FCHMODAT2, AT_FDCWD, "reopened", 0640, AT_SYMLINK_NOFOLLOW) == 0);
    CHECK((status_of("reopened").st_mode & 0777) == 0640);
}

int main(int argc, char **argv)
{
    check_hard_links();
    check_copies();
    check_reopening();
    check_events_and_thread_names();
    check_refusals();
    if (is_on_axpsim(argc, argv)) {
        check_system_files();
        check_fchmodat2();
    }
    puts("done");
    return 0;
}
