#include "db/admin/cluster.h"

#include <ctype.h>
#include <errno.h>
#include <fcntl.h>
#include <ftw.h>
#include <pwd.h>
#include <stdio.h>
#include <string.h>
#include <sys/file.h>
#include <sys/stat.h>
#include <sys/un.h>
#include <unistd.h>

#include "base/alloc.h"
#include "base/buffer.h"
#include "base/monotonic.h"
#include "db/admin/leftovers.h"
#include "db/admin/postgres_tools.h"
#include "db/client/transport.h"

#define FILES "postgres"
#define UNFINISHED_FILES "postgres.new"
#define LOG "postgres.log"
#define URL_FILE "database-url"
#define SOCKET ".s.PGSQL.5432"

enum {
    POLL_MICROSECONDS = 10000,
    DYING_OWNER_MILLISECONDS = 500, /* a killed process keeps its lock until it has quite gone */
    STARTING_OWNER_MILLISECONDS = 60000,
    LARGEST_FILE = 1 << 14,
};

struct Cluster {
    char *path; /* absolute */
    char *url;
    int folder; /* locked while we run */
    int files;  /* locked while we or any process of the server runs */
    PostgresTools tools;
    pid_t server;
    bool owned; /* rather than visited */
};

static bool fail(const Cluster *cluster, const char *action, Error *error)
{
    return error_set(error, ERROR_SYSTEM, "cannot %s in %s: %s", action, cluster->path,
                     strerror(errno));
}

/* Quotes the last complaint in the server's log. */
static bool fail_with_log(const Cluster *cluster, const char *what, Error *error)
{
    char tail[512] = "";
    off_t size = lseek(cluster->tools.log, 0, SEEK_END);
    off_t start = size < (off_t)sizeof tail ? 0 : size - (off_t)sizeof tail + 1;
    if (pread(cluster->tools.log, tail, sizeof tail - 1, start) < 0)
        return fail(cluster, "read " LOG, error);
    return error_set(error, ERROR_SYSTEM, "%s; %s/" LOG " ends:\n%s", what, cluster->path, tail);
}

static void make_folders(const char *path)
{
    char *prefix = alloc_text(path);
    for (char *slash = prefix; *slash && (slash = strchr(slash + 1, '/'));) {
        *slash = '\0';
        mkdir(prefix, 0777);
        *slash = '/';
    }
    free(prefix);
}

static bool open_folder(Cluster *cluster, const char *path, Error *error)
{
    make_folders(path);
    if (mkdir(path, 0700) == 0 || errno == EEXIST)
        cluster->path = realpath(path, NULL);
    if (cluster->path)
        cluster->folder = open(path, O_RDONLY | O_DIRECTORY | O_CLOEXEC);
    if (cluster->folder < 0)
        return error_set(error, ERROR_SYSTEM, "cannot use %s as the data folder: %s", path,
                         strerror(errno));
    return true;
}

static bool lock_folder(Cluster *cluster)
{
    cluster->owned = flock(cluster->folder, LOCK_EX | LOCK_NB) == 0;
    return cluster->owned;
}

static bool pause_before(int64_t deadline)
{
    usleep(POLL_MICROSECONDS);
    return monotonic_until(deadline) > 0;
}

static bool own_folder(Cluster *cluster, Error *error)
{
    int64_t deadline = monotonic_milliseconds() + DYING_OWNER_MILLISECONDS;
    while (!lock_folder(cluster))
        if (!pause_before(deadline))
            return error_set(error, ERROR_SYSTEM,
                             "another axpsimd is using %s: stop it, or choose a folder with --data",
                             cluster->path);
    unlinkat(cluster->folder, URL_FILE, 0);
    cluster->tools.log =
        openat(cluster->folder, LOG, O_RDWR | O_CREAT | O_APPEND | O_NOFOLLOW | O_CLOEXEC, 0600);
    return cluster->tools.log >= 0 || fail(cluster, "write " LOG, error);
}

/* Root runs the server as whoever owns the files already. */
static bool choose_user(Cluster *cluster, Error *error)
{
    Account *account = &cluster->tools.account;
    *account = (Account){geteuid(), getegid()};
    if (account->user != 0)
        return true;
    struct stat files;
    if (fstatat(cluster->folder, FILES, &files, 0) == 0 && files.st_uid != 0) {
        *account = (Account){files.st_uid, files.st_gid};
        return true;
    }
    const struct passwd *postgres = getpwnam("postgres");
    if (!postgres)
        return error_set(error, ERROR_SYSTEM,
                         "PostgreSQL does not run as root, and there is no user 'postgres': "
                         "create it, or start axpsimd as an ordinary user");
    *account = (Account){postgres->pw_uid, postgres->pw_gid};
    return true;
}

/* Empty if there is no such file. The caller frees it. */
static char *read_line(const Cluster *cluster, const char *name)
{
    char *path = alloc_format("%s/%s", cluster->path, name);
    Buffer text = {0};
    buffer_read_file(&text, path, LARGEST_FILE, NULL);
    char *line = alloc_format("%.*s", (int)strcspn(buffer_text(&text), "\n"), buffer_text(&text));
    buffer_free(&text);
    free(path);
    return line;
}

/* Only the major version that made the files can read them. */
static bool find_programs(Cluster *cluster, Error *error)
{
    char *line = read_line(cluster, FILES "/PG_VERSION");
    int version = (int)strtol(line, NULL, 10);
    free(line);
    cluster->tools.programs = version ? postgres_tools_find("postgres", version)
                                      : postgres_tools_find_from("initdb", POSTGRES_OLDEST_VERSION);
    if (cluster->tools.programs)
        return true;
    if (version)
        return error_set(
            error, ERROR_SYSTEM,
            "%s was made by PostgreSQL %d, which is not installed: install the "
            "package postgresql-%d, or name the folder of its programs in " POSTGRES_FOLDER_VARIABLE
            ". `axpsimd backup` and `axpsimd restore` can "
            "then move the data to a newer version",
            cluster->path, version, version);
    return error_set(error, ERROR_SYSTEM,
                     "cannot find the initdb of PostgreSQL %d or later: install the package "
                     "postgresql, or name a running server with --database",
                     POSTGRES_OLDEST_VERSION);
}

static int remove_entry(const char *path, const struct stat *status, int type, struct FTW *walk)
{
    (void)status;
    (void)type;
    (void)walk;
    return remove(path);
}

static void remove_unfinished_files(const Cluster *cluster)
{
    int files = openat(cluster->folder, UNFINISHED_FILES, O_RDONLY | O_DIRECTORY | O_CLOEXEC);
    if (files < 0)
        return;
    leftovers_evict(files);
    close(files);
    char *path = alloc_format("%s/" UNFINISHED_FILES, cluster->path);
    nftw(path, remove_entry, FOPEN_MAX, FTW_DEPTH | FTW_PHYS);
    free(path);
}

static bool open_files(Cluster *cluster, const char *name, Error *error)
{
    cluster->files = openat(cluster->folder, name, O_RDONLY | O_DIRECTORY | O_CLOEXEC);
    return cluster->files >= 0 || fail(cluster, "open the folder " FILES, error);
}

static bool run_initdb(Cluster *cluster, Error *error)
{
    const char *const options[] = {"--pgdata",           POSTGRES_FILES, "--username=axpsim",
                                   "--encoding=UTF8",    "--locale=C",   "--auth-local=trust",
                                   "--auth-host=reject", "--no-sync",    NULL};
    pid_t initdb = postgres_tools_start(&cluster->tools, "initdb", options, cluster->files, error);
    if (initdb < 0)
        return false;
    if (subprocess_wait(initdb) != 0)
        return fail_with_log(cluster, "initdb failed", error);
    /* One flush is several times as quick as initdb's own, which goes file by file. */
    return syncfs(cluster->files) == 0 || fail(cluster, "write the database", error);
}

/* The files get their name only when complete, so an interrupted start leaves nothing in the way.
 */
static bool create_files(Cluster *cluster, Error *error)
{
    remove_unfinished_files(cluster);
    if (mkdirat(cluster->folder, UNFINISHED_FILES, 0700) != 0)
        return fail(cluster, "create the database", error);
    if (!open_files(cluster, UNFINISHED_FILES, error))
        return false;
    if (fchown(cluster->files, cluster->tools.account.user, cluster->tools.account.group) != 0)
        return fail(cluster, "give the database to its user", error);
    if (!run_initdb(cluster, error))
        return false;
    if (renameat(cluster->folder, UNFINISHED_FILES, cluster->folder, FILES) != 0 ||
        fsync(cluster->folder) != 0)
        return fail(cluster, "create the database", error);
    return true;
}

/* Once the old server has gone its lock files mean nothing, but PostgreSQL would believe them if
 * their process id has been reused. */
static bool clear_old_server(Cluster *cluster, Error *error)
{
    if (!leftovers_evict(cluster->files))
        return error_set(error, ERROR_SYSTEM,
                         "an earlier PostgreSQL still runs in %s/" FILES " and cannot be stopped",
                         cluster->path);
    unlinkat(cluster->files, "postmaster.pid", 0);
    unlinkat(cluster->files, SOCKET ".lock", 0);
    return true;
}

static bool prepare_files(Cluster *cluster, Error *error)
{
    bool exist = faccessat(cluster->folder, FILES, F_OK, 0) == 0;
    return exist ? open_files(cluster, FILES, error) : create_files(cluster, error);
}

/* Clients use the real path where a socket can have it; libpq would split it at a comma. */
static char *socket_folder(const Cluster *cluster)
{
    size_t length = strlen(cluster->path) + strlen("/" FILES "/" SOCKET);
    if (length < sizeof((struct sockaddr_un){0}.sun_path) && !strchr(cluster->path, ','))
        return alloc_format("%s/" FILES, cluster->path);
    return alloc_format("/proc/%d/fd/%d/" FILES, getpid(), cluster->folder);
}

static bool publish_url(Cluster *cluster, Error *error)
{
    Buffer url = {0};
    char *host = socket_folder(cluster);
    buffer_append_text(&url, "postgresql:///postgres?user=axpsim&port=5432&host=");
    for (const unsigned char *byte = (const unsigned char *)host; *byte; byte++)
        buffer_printf(&url, isalnum(*byte) || strchr("/._-", *byte) ? "%c" : "%%%02X", *byte);
    free(host);
    cluster->url = alloc_text(buffer_text(&url));
    buffer_free(&url);

    int file = openat(cluster->folder, URL_FILE,
                      O_WRONLY | O_CREAT | O_TRUNC | O_NOFOLLOW | O_CLOEXEC, 0600);
    bool written = file >= 0 && dprintf(file, "%s\n", cluster->url) > 0;
    if (file >= 0)
        close(file);
    return written || fail(cluster, "write " URL_FILE, error);
}

static bool is_told_to_stop(void)
{
    sigset_t pending;
    return sigpending(&pending) == 0 &&
           (sigismember(&pending, SIGTERM) || sigismember(&pending, SIGINT));
}

static bool start_server(Cluster *cluster, Error *error)
{
    const char *const options[] = {"-D",
                                   POSTGRES_FILES,
                                   "-k",
                                   POSTGRES_FILES,
                                   "--port=5432",
                                   "--listen_addresses=",
                                   "--max_connections=300",
                                   NULL};
    if (!clear_old_server(cluster, error))
        return false;
    cluster->server =
        postgres_tools_start(&cluster->tools, "postgres", options, cluster->files, error);
    if (cluster->server < 0)
        return false;
    for (PGPing answer; (answer = transport_ping(cluster->url)) != PQPING_OK;) {
        if (answer == PQPING_NO_ATTEMPT || is_told_to_stop() ||
            subprocess_has_ended(&cluster->server))
            return fail_with_log(cluster, "PostgreSQL did not start", error);
        usleep(POLL_MICROSECONDS);
    }
    return true;
}

static bool run(Cluster *cluster, Error *error)
{
    return own_folder(cluster, error) && choose_user(cluster, error) &&
           find_programs(cluster, error) && prepare_files(cluster, error) &&
           publish_url(cluster, error) && start_server(cluster, error);
}

/* The owner may still be starting its server, or be about to leave. */
static bool join_or_run(Cluster *cluster, Error *error)
{
    int64_t deadline = monotonic_milliseconds() + STARTING_OWNER_MILLISECONDS;
    while (!lock_folder(cluster)) {
        char *url = read_line(cluster, URL_FILE);
        if (*url && transport_ping(url) == PQPING_OK) {
            cluster->url = url;
            return true;
        }
        free(url);
        if (!pause_before(deadline))
            return error_set(error, ERROR_SYSTEM,
                             "an axpsimd is using %s, but its database does not answer: see " LOG
                             " there, and run this as the same user",
                             cluster->path);
    }
    return run(cluster, error);
}

/* They are meant for other servers, and libpq, in our workers and tools too, would apply them. */
static void unset_libpq_variables(void)
{
    for (size_t i = 0; environ[i];) {
        char *name = alloc_format("%.*s", (int)strcspn(environ[i], "="), environ[i]);
        if (strncmp(name, "PG", 2) != 0 || !getenv(name) || unsetenv(name) != 0)
            i++;
        free(name);
    }
}

static Cluster *create(const char *folder, bool (*begin)(Cluster *, Error *), Error *error)
{
    Cluster *cluster = alloc_zeroed(1, sizeof *cluster);
    cluster->folder = cluster->files = cluster->tools.log = -1;
    unset_libpq_variables();
    if (libpq_load(error) && open_folder(cluster, folder, error) && begin(cluster, error))
        return cluster;
    cluster_stop(cluster);
    return NULL;
}

Cluster *cluster_start(const char *folder, Error *error)
{
    return create(folder, run, error);
}

Cluster *cluster_visit(const char *folder, Error *error)
{
    return create(folder, join_or_run, error);
}

bool cluster_exists(const char *folder)
{
    char *path = alloc_format("%s/" FILES, folder);
    bool exists = access(path, F_OK) == 0 || errno == EACCES;
    free(path);
    return exists;
}

bool cluster_revive(Cluster *cluster, Error *error)
{
    return !subprocess_has_ended(&cluster->server) || start_server(cluster, error);
}

void cluster_stop(Cluster *cluster)
{
    if (!cluster)
        return;
    if (cluster->server > 0 && subprocess_signal(cluster->server, POSTGRES_FAST_SHUTDOWN)) {
        leftovers_wake(cluster->files);
        subprocess_wait(cluster->server);
    }
    if (cluster->owned)
        unlinkat(cluster->folder, URL_FILE, 0);
    const int descriptors[] = {cluster->tools.log, cluster->files, cluster->folder};
    for (size_t i = 0; i < COUNT_OF(descriptors); i++)
        if (descriptors[i] >= 0)
            close(descriptors[i]);
    free(cluster->tools.programs);
    free(cluster->url);
    free(cluster->path);
    free(cluster);
}

const char *cluster_url(const Cluster *cluster)
{
    return cluster->url;
}
