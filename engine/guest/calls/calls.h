/* System calls. Linux for Alpha took over Tru64's numbers and conventions, so one table covers
 * both, and a handler whose name has "osf" in it uses Tru64's layout of its structures. */
#pragma once

#include "base/alloc.h"
#include "guest/process.h"

/* Emulates the call that the registers ask for, or tries again the one in which the thread waits.
 */
void calls_dispatch(Guest *guest);

void calls_init_resources(Process *process);
void calls_init_float_control(Cpu *cpu);

/* Gives the result, a negated ALPHA_ error, or CALL_KEEPS_REGISTERS. */
typedef int64_t Call(Guest *guest, const uint64_t *args);
#define CALL_KEEPS_REGISTERS INT64_MIN

typedef struct {
    bool known;
    Call *handle;
    int64_t result; /* returned if `handle` is NULL */
} CallRow;

/* NULL for a call that we do not know. */
const CallRow *calls_find(BinaryFormat format, uint64_t number);

/* read_write.c */
Call call_read, call_write, call_pread64, call_pwrite64, call_readv, call_writev, call_preadv,
    call_pwritev, call_preadv2, call_pwritev2, call_lseek, call_fsync, call_fadvise64,
    call_getrandom;

/* pipes.c */
Call call_pipe, call_pipe2, call_eventfd2;

/* copying.c */
Call call_sendfile, call_copy_file_range;

/* file_size.c */
Call call_truncate, call_ftruncate, call_fallocate;

/* descriptor.c */
Call call_close, call_close_range, call_dup, call_dup2, call_dup3, call_fcntl, call_ioctl,
    call_syncfs;

/* locking.c */
Call call_flock;

/* open.c */
Call call_open, call_openat, call_memfd_create, call_umask;

/* names.c */
Call call_mkdir, call_mkdirat, call_rmdir, call_unlink, call_unlinkat, call_rename, call_renameat,
    call_renameat2, call_link, call_linkat, call_symlink, call_symlinkat, call_readlink,
    call_readlinkat;

/* directory.c */
Call call_chdir, call_fchdir, call_getcwd, call_getdents, call_getdents64, call_osf_getdirentries;

/* stat.c */
Call call_stat, call_lstat, call_fstat, call_stat64, call_lstat64, call_fstat64, call_fstatat64,
    call_statx, call_osf_stat, call_osf_lstat, call_osf_fstat, call_statfs, call_fstatfs,
    call_statfs64, call_fstatfs64, call_osf_statfs, call_osf_fstatfs;

/* attributes.c */
Call call_access, call_faccessat, call_faccessat2, call_chmod, call_fchmod, call_fchmodat,
    call_fchmodat2, call_chown, call_lchown, call_fchown, call_fchownat, call_utimensat,
    call_utimes, call_osf_utimes;

/* mapping.c */
Call call_brk, call_osf_sbrk, call_mmap, call_munmap, call_mprotect, call_mremap, call_madvise,
    call_msync, call_mincore, call_mlock, call_mlockall;

/* time.c */
Call call_clock_gettime, call_clock_getres, call_gettimeofday, call_osf_gettimeofday, call_times,
    call_getrusage, call_osf_getrusage, call_osf_table;

/* timer.c */
Call call_getitimer, call_setitimer, call_osf_getitimer, call_osf_setitimer, call_timer_create,
    call_timer_settime, call_timer_gettime, call_timer_getoverrun, call_timer_delete,
    call_timerfd_create, call_timerfd_settime, call_timerfd_gettime;

/* waiting.c */
Call call_nanosleep, call_clock_nanosleep, call_osf_usleep_thread, call_poll, call_ppoll,
    call_select, call_osf_select, call_pselect6;

/* signal.c */
Call call_rt_sigaction, call_sigaction, call_rt_sigprocmask, call_osf_sigprocmask,
    call_rt_sigpending, call_sigpending, call_rt_sigsuspend, call_sigsuspend, call_rt_sigtimedwait,
    call_rt_sigreturn, call_sigreturn, call_sigaltstack, call_osf_sigstack, call_kill, call_tkill,
    call_tgkill, call_rt_sigqueueinfo, call_rt_tgsigqueueinfo;

/* process.c */
Call call_exit_group, call_fork, call_execve, call_uname, call_osf_utsname, call_gethostname,
    call_sysinfo, call_getcpu, call_personality;

/* credentials.c */
Call call_getxpid, call_getxuid, call_getxgid, call_getresuid, call_setuid, call_setreuid,
    call_setresuid, call_getpgid, call_setpgid;

/* resources.c */
Call call_getrlimit, call_setrlimit, call_prlimit64;

/* thread.c */
Call call_clone, call_exit, call_gettid, call_set_tid_address, call_set_robust_list, call_prctl;

/* futex.c */
Call call_futex;

/* scheduling.c */
Call call_sched_yield, call_sched_getaffinity, call_sched_setaffinity, call_sched_get_priority_min,
    call_sched_get_priority_max, call_sched_getscheduler, call_sched_setscheduler,
    call_sched_getparam, call_sched_setparam, call_sched_rr_get_interval, call_getpriority,
    call_setpriority, call_membarrier;

/* float_control.c */
Call call_osf_getsysinfo, call_osf_setsysinfo;

/* What the handlers share. Those that give an int give 0 or a negated ALPHA_ error. */

static inline int copy_in(Guest *guest, uint64_t address, void *bytes, size_t size)
{
    const uint8_t *span = space_span(guest, address, size, MEMORY_READ);
    if (span && size)
        memcpy(bytes, span, size);
    return span ? 0 : -ALPHA_EFAULT;
}

static inline int copy_out(Guest *guest, uint64_t address, const void *bytes, size_t size)
{
    uint8_t *span = space_span(guest, address, size, MEMORY_WRITE);
    if (span && size)
        memcpy(span, bytes, size);
    return span ? 0 : -ALPHA_EFAULT;
}

/* For an output argument that may be a null pointer. */
static inline int copy_out_optional(Guest *guest, uint64_t address, const void *bytes, size_t size)
{
    return address ? copy_out(guest, address, bytes, size) : 0;
}

/* dispatch.c: warns that something such as "prctl option" 7 is not supported, and gives -`error`.
 */
int refuse_unsupported(Guest *guest, const char *what, uint64_t number, int error);

/* lookup.c: paths are relative to the directory open as `at`, or the working one. */
#define AT_WORKING_DIRECTORY ((uint64_t)-100)
enum { AT_NO_FOLLOW = 0x100, AT_ALLOW_EMPTY = 0x1000 };
enum { MAY_READ = 4, MAY_WRITE = 2, MAY_EXECUTE = 1 };
int lookup_text(Guest *guest, uint64_t address, char text[PATH_MAX_LENGTH + 1]);
int lookup_path(Guest *guest, uint64_t at, uint64_t path, bool follow, ResolvedPath *resolved);
int lookup_permission(const Guest *guest, int node, unsigned wanted);
int lookup_new_name(const Guest *guest, const ResolvedPath *resolved);

/* These give a node. Running out of nodes stops the guest. */
int lookup_node(Guest *guest, uint64_t at, uint64_t path, uint64_t flags);
int lookup_open_node(const Guest *guest, uint64_t descriptor);
int lookup_create(Guest *guest, const ResolvedPath *resolved, NodeKind kind, unsigned permissions);

/* file_size.c: output past the limit stops the guest. */
uint64_t output_room(const Guest *guest);
int output_stop_at_limit(Guest *guest);
int output_resize_file(Guest *guest, int node, uint64_t size);

/* open.c: a new node with no name. It gives the descriptor. */
int open_unnamed(Guest *guest, NodeKind kind, unsigned permissions, unsigned flags);

/* locking.c */
typedef enum { LOCK_TEST, LOCK_TRY, LOCK_AWAIT } LockRequest;
int locking_control(Guest *guest, const OpenFile *file, bool of_open_file, LockRequest request,
                    uint64_t address);
void locking_release_at_close(Guest *guest, const OpenFile *file);

/* credentials.c: whether the guest may take each of these user or group IDs. */
int credentials_check(const uint64_t *ids, int count);

/* timer.c: NULL unless timerfd_create opened it. */
Timer *timer_of_file(const Guest *guest, const OpenFile *file);

/* waiting.c: it gives -ALPHA_EBLOCKED or -ALPHA_ERESTART. */
int wait_for_descriptor(Guest *guest, WaitKind kind);

/* stat.c: a node's inode number, and its type as a directory entry gives it. */
uint32_t stat_inode(int node);
uint8_t stat_type(NodeKind kind);

/* pipes.c */
enum { PIPE_CAPACITY = 65536, PIPE_ATOMIC_SIZE = 4096 };
#define EVENT_MAX_COUNT (UINT64_MAX - 1)

/* time_value.c: the guest's timespec and two timeval layouts, to and from nanoseconds. */
typedef enum { TIME_SPEC, TIME_VALUE, TIME_VALUE_OSF } TimeLayout;
uint64_t time_size(TimeLayout layout);
int time_read(Guest *guest, uint64_t address, TimeLayout layout, uint64_t *time);
int time_write(Guest *guest, uint64_t address, TimeLayout layout, uint64_t time);

/* Turns a timeout into a deadline; a null pointer gives CLOCK_NEVER. */
int time_read_timeout(Guest *guest, uint64_t address, TimeLayout layout, uint64_t *deadline);

/* Likewise, a timespec that is a time on `clock`. */
int time_read_deadline(Guest *guest, uint64_t address, ClockId clock, uint64_t *deadline);

/* time.c */
int time_find_clock(const Guest *guest, uint64_t number, ClockId *clock);

/* signal.c: puts the mask at `address`, unless that is 0, in force for this call. */
int signal_mask_during_call(Guest *guest, uint64_t address, uint64_t size);
