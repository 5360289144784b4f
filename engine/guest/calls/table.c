/* Every system call that we know, by number. */
#include "base/alloc.h"
#include "guest/calls/calls.h"

#define SERVE(handler)                    \
    {                                     \
        .known = true, .serve = (handler) \
    }
#define ANSWER(value)                    \
    {                                    \
        .known = true, .result = (value) \
    }

/* Linux added the calls from here up. */
enum { TRU64_CALL_COUNT = 300 };

/* The rows that answer ENOSYS are calls that libraries only try, so they deserve no warning. */
static const CallRow rows[] = {
    [1] = SERVE(call_exit),
    [2] = SERVE(call_fork),
    [3] = SERVE(call_read),
    [4] = SERVE(call_write),
    [6] = SERVE(call_close),
    [7] = ANSWER(-ALPHA_ECHILD), /* osf_wait4 */
    [9] = ANSWER(-ALPHA_EPERM),  /* link */
    [10] = SERVE(call_unlink),
    [12] = SERVE(call_chdir),
    [13] = SERVE(call_fchdir),
    [14] = ANSWER(-ALPHA_EPERM), /* mknod */
    [15] = SERVE(call_chmod),
    [16] = ANSWER(0), /* chown */
    [17] = SERVE(call_brk),
    [19] = SERVE(call_lseek),
    [20] = SERVE(call_getxpid),
    [24] = SERVE(call_getxuid),
    [26] = ANSWER(-ALPHA_EPERM), /* ptrace */
    [33] = SERVE(call_access),
    [36] = ANSWER(0), /* sync */
    [37] = SERVE(call_kill),
    [39] = ANSWER(0), /* setpgid */
    [41] = SERVE(call_dup),
    [42] = SERVE(call_pipe),
    [43] = ANSWER(0), /* osf_set_program_attributes */
    [45] = SERVE(call_open),
    [47] = SERVE(call_getxgid),
    [48] = SERVE(call_osf_sigprocmask),
    [52] = SERVE(call_sigpending),
    [54] = SERVE(call_ioctl),
    [57] = SERVE(call_symlink),
    [58] = SERVE(call_readlink),
    [59] = SERVE(call_execve),
    [60] = SERVE(call_umask),
    [61] = ANSWER(-ALPHA_EPERM),     /* chroot */
    [63] = ANSWER(GUEST_PROCESS_ID), /* getpgrp */
    [64] = ANSWER(MEMORY_PAGE_SIZE), /* getpagesize */
    [66] = SERVE(call_fork),         /* vfork */
    [67] = SERVE(call_stat),
    [68] = SERVE(call_lstat),
    [69] = SERVE(call_osf_sbrk),
    [71] = SERVE(call_mmap),
    [73] = SERVE(call_munmap),
    [74] = SERVE(call_mprotect),
    [75] = SERVE(call_madvise),
    [79] = ANSWER(0),            /* getgroups */
    [80] = ANSWER(-ALPHA_EPERM), /* setgroups */
    [83] = SERVE(call_osf_setitimer),
    [85] = SERVE(call_osf_table),
    [86] = SERVE(call_osf_getitimer),
    [87] = SERVE(call_gethostname),
    [89] = ANSWER(DESCRIPTOR_COUNT), /* getdtablesize */
    [90] = SERVE(call_dup2),
    [91] = SERVE(call_fstat),
    [92] = SERVE(call_fcntl),
    [93] = SERVE(call_osf_select),
    [94] = SERVE(call_poll),
    [95] = SERVE(call_check_descriptor), /* fsync */
    [96] = ANSWER(0),                    /* setpriority */
    [97] = ANSWER(-ALPHA_EAFNOSUPPORT),  /* socket */
    [100] = ANSWER(0),                   /* getpriority */
    [103] = SERVE(call_sigreturn),
    [111] = SERVE(call_sigsuspend),
    [112] = SERVE(call_osf_sigstack),
    [116] = SERVE(call_osf_gettimeofday),
    [117] = SERVE(call_osf_getrusage),
    [120] = SERVE(call_readv),
    [121] = SERVE(call_writev),
    [123] = SERVE(call_check_descriptor), /* fchown */
    [124] = SERVE(call_fchmod),
    [128] = SERVE(call_rename),
    [129] = SERVE(call_truncate),
    [130] = SERVE(call_ftruncate),
    [131] = SERVE(call_check_descriptor), /* flock */
    [135] = ANSWER(-ALPHA_EAFNOSUPPORT),  /* socketpair */
    [136] = SERVE(call_mkdir),
    [137] = SERVE(call_rmdir),
    [138] = SERVE(call_osf_utimes),
    [141] = ANSWER(-ALPHA_ENOTSOCK), /* getpeername */
    [144] = SERVE(call_getrlimit),
    [145] = SERVE(call_setrlimit),
    [147] = ANSWER(-ALPHA_EPERM),    /* setsid */
    [150] = ANSWER(-ALPHA_ENOTSOCK), /* getsockname */
    [156] = SERVE(call_sigaction),
    [159] = SERVE(call_osf_getdirentries),
    [160] = SERVE(call_osf_statfs),
    [161] = SERVE(call_osf_fstatfs),
    [207] = SERVE(call_osf_utsname),
    [208] = ANSWER(0), /* lchown */
    [217] = SERVE(call_msync),
    [224] = SERVE(call_osf_stat),
    [225] = SERVE(call_osf_lstat),
    [226] = SERVE(call_osf_fstat),
    [233] = ANSWER(GUEST_PROCESS_ID), /* getpgid */
    [234] = ANSWER(GUEST_PROCESS_ID), /* getsid */
    [235] = SERVE(call_sigaltstack),
    [250] = ANSWER(0), /* osf_uswitch */
    [251] = SERVE(call_osf_usleep_thread),
    [256] = SERVE(call_osf_getsysinfo),
    [257] = SERVE(call_osf_setsysinfo),
    [261] = SERVE(call_check_descriptor), /* osf_fdatasync */
    [305] = SERVE(call_getdents),
    [312] = SERVE(call_clone),
    [314] = ANSWER(0), /* mlock */
    [315] = ANSWER(0), /* munlock */
    [316] = ANSWER(0), /* mlockall */
    [317] = ANSWER(0), /* munlockall */
    [318] = SERVE(call_sysinfo),
    [323] = SERVE(call_times),
    [324] = ANSWER(0), /* personality */
    [328] = SERVE(call_statfs),
    [329] = SERVE(call_fstatfs),
    [333] = ANSWER(0), /* sched_getscheduler */
    [334] = ANSWER(0), /* sched_yield */
    [335] = ANSWER(0), /* sched_get_priority_max */
    [336] = ANSWER(0), /* sched_get_priority_min */
    [339] = SERVE(call_uname),
    [340] = SERVE(call_nanosleep),
    [341] = SERVE(call_mremap),
    [344] = SERVE(call_getresuid),
    [349] = SERVE(call_pread64),
    [350] = SERVE(call_pwrite64),
    [351] = SERVE(call_rt_sigreturn),
    [352] = SERVE(call_rt_sigaction),
    [353] = SERVE(call_rt_sigprocmask),
    [354] = SERVE(call_rt_sigpending),
    [355] = SERVE(call_rt_sigtimedwait),
    [356] = SERVE(call_rt_sigqueueinfo),
    [357] = SERVE(call_rt_sigsuspend),
    [358] = SERVE(call_select),
    [359] = SERVE(call_gettimeofday),
    [360] = ANSWER(-ALPHA_EPERM), /* settimeofday */
    [361] = SERVE(call_getitimer),
    [362] = SERVE(call_setitimer),
    [364] = SERVE(call_getrusage),
    [365] = ANSWER(-ALPHA_ECHILD), /* wait4 */
    [367] = SERVE(call_getcwd),
    [370] = ANSWER(-ALPHA_ENOSYS), /* sendfile */
    [372] = SERVE(call_getresgid),
    [377] = SERVE(call_getdents64),
    [378] = ANSWER(GUEST_PROCESS_ID), /* gettid */
    [381] = SERVE(call_tkill),
    [394] = SERVE(call_futex),
    [395] = ANSWER(0), /* sched_setaffinity */
    [396] = SERVE(call_sched_getaffinity),
    [405] = SERVE(call_exit),             /* exit_group */
    [411] = ANSWER(GUEST_PROCESS_ID),     /* set_tid_address */
    [413] = SERVE(call_check_descriptor), /* fadvise64 */
    [419] = ANSWER(-ALPHA_EPERM),         /* clock_settime */
    [420] = SERVE(call_clock_gettime),
    [421] = SERVE(call_clock_getres),
    [422] = SERVE(call_clock_nanosleep),
    [424] = SERVE(call_tgkill),
    [425] = SERVE(call_stat64),
    [426] = SERVE(call_lstat64),
    [427] = SERVE(call_fstat64),
    [438] = ANSWER(-ALPHA_ECHILD),        /* waitid */
    [447] = SERVE(call_check_descriptor), /* fdatasync */
    [450] = SERVE(call_openat),
    [451] = SERVE(call_mkdirat),
    [452] = ANSWER(-ALPHA_EPERM), /* mknodat */
    [453] = ANSWER(0),            /* fchownat */
    [455] = SERVE(call_fstatat64),
    [456] = SERVE(call_unlinkat),
    [457] = SERVE(call_renameat),
    [458] = ANSWER(-ALPHA_EPERM), /* linkat */
    [459] = SERVE(call_symlinkat),
    [460] = SERVE(call_readlinkat),
    [461] = SERVE(call_fchmodat),
    [462] = SERVE(call_faccessat),
    [463] = SERVE(call_pselect6),
    [464] = SERVE(call_ppoll),
    [466] = ANSWER(0), /* set_robust_list */
    [473] = SERVE(call_getcpu),
    [475] = SERVE(call_utimensat),
    [480] = SERVE(call_fallocate),
    [487] = SERVE(call_dup3),
    [488] = SERVE(call_pipe2),
    [490] = SERVE(call_preadv),
    [491] = SERVE(call_pwritev),
    [496] = SERVE(call_prlimit64),
    [500] = SERVE(call_check_descriptor), /* syncfs */
    [510] = SERVE(call_renameat2),
    [511] = SERVE(call_getrandom),
    [512] = SERVE(call_memfd_create),
    [513] = SERVE(call_execve),    /* execveat */
    [517] = ANSWER(0),             /* membarrier */
    [519] = ANSWER(-ALPHA_ENOSYS), /* copy_file_range */
    [522] = SERVE(call_statx),
    [527] = ANSWER(-ALPHA_ENOSYS), /* rseq */
    [528] = SERVE(call_statfs64),
    [529] = SERVE(call_fstatfs64),
    [530] = ANSWER(GUEST_GROUP_ID),  /* getegid */
    [531] = ANSWER(GUEST_USER_ID),   /* geteuid */
    [532] = ANSWER(GUEST_PARENT_ID), /* getppid */
    [546] = SERVE(call_close_range),
    [549] = SERVE(call_faccessat2),
};

const CallRow *calls_find(BinaryFormat format, uint64_t number)
{
    uint64_t count = format == BINARY_TRU64_ECOFF ? TRU64_CALL_COUNT : COUNT_OF(rows);
    return number < count && rows[number].known ? &rows[number] : NULL;
}
