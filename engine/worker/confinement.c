#include "worker/confinement.h"

#include <errno.h>
#include <linux/capability.h>
#include <sched.h>
#include <seccomp.h>
#include <string.h>
#include <sys/mman.h>
#include <sys/resource.h>
#include <sys/syscall.h>
#include <unistd.h>

#include "base/alloc.h"
#include "guest/memory/memory.h"

/* For the engine's own tables, in each thread. It is address space, and mostly never touched. */
#define ENGINE_MEMORY 0x1p32

enum { SPARE_CPU_SECONDS = 60, STATM_SIZE = 256, STATM_DATA_FIELD = 5 };

static const int harmless_calls[] = {
    /* Memory. */
    SCMP_SYS(brk),
    SCMP_SYS(mmap),
    SCMP_SYS(mremap),
    SCMP_SYS(munmap),
    SCMP_SYS(mprotect),
    SCMP_SYS(mincore),
    SCMP_SYS(sysinfo),
    /* Descriptors that it was given. */
    SCMP_SYS(recvfrom),
    SCMP_SYS(sendto),
    SCMP_SYS(write),
    SCMP_SYS(writev),
    /* Signals. */
    SCMP_SYS(rt_sigaction),
    SCMP_SYS(rt_sigprocmask),
    SCMP_SYS(rt_sigreturn),
    SCMP_SYS(sigaltstack),
    SCMP_SYS(restart_syscall),
    /* Threads. */
    SCMP_SYS(futex),
    SCMP_SYS(set_robust_list),
    SCMP_SYS(rseq),
    SCMP_SYS(sched_yield),
    SCMP_SYS(sched_getaffinity),
    SCMP_SYS(getpid),
    SCMP_SYS(gettid),
    SCMP_SYS(exit),
    SCMP_SYS(exit_group),
    /* Time. */
    SCMP_SYS(clock_gettime),
    SCMP_SYS(clock_nanosleep),
    SCMP_SYS(nanosleep),
};

static int allow_if(scmp_filter_ctx filter, int call, struct scmp_arg_cmp condition)
{
    return seccomp_rule_add_array(filter, SCMP_ACT_ALLOW, call, 1, &condition);
}

/* Each step gives 0 or a negated errno. */
static int add_rules(scmp_filter_ctx filter)
{
    const struct {
        int call;
        struct scmp_arg_cmp condition;
    } guarded_calls[] = {
        {SCMP_SYS(clone), {0, SCMP_CMP_MASKED_EQ, CLONE_THREAD, CLONE_THREAD}},
        {SCMP_SYS(tgkill), {0, SCMP_CMP_EQ, (scmp_datum_t)getpid(), 0}},
        {SCMP_SYS(prlimit64), {0, SCMP_CMP_EQ, 0, 0}},
        {SCMP_SYS(madvise), {2, SCMP_CMP_LT, MADV_HWPOISON, 0}},
    };
    /* A filter cannot see the flags of clone3. On ENOSYS, the C library turns to clone. */
    int status = seccomp_rule_add(filter, SCMP_ACT_ERRNO(ENOSYS), SCMP_SYS(clone3), 0);
    for (size_t i = 0; !status && i < COUNT_OF(harmless_calls); i++)
        status = seccomp_rule_add(filter, SCMP_ACT_ALLOW, harmless_calls[i], 0);
    for (size_t i = 0; !status && i < COUNT_OF(guarded_calls); i++)
        status = allow_if(filter, guarded_calls[i].call, guarded_calls[i].condition);
    return status;
}

/* The default is an error rather than death, since malloc looks into /proc and /sys if it can. So
 * it is for the calls of other architectures, since gVisor and old kernels cannot kill a process.
 */
static bool filter_system_calls(Error *error)
{
    scmp_filter_ctx filter = seccomp_init(SCMP_ACT_ERRNO(EPERM));
    int status = filter ? add_rules(filter) : -ENOMEM;
    if (!status)
        status = seccomp_attr_set(filter, SCMP_FLTATR_ACT_BADARCH, SCMP_ACT_ERRNO(EPERM));
    if (!status)
        status = seccomp_load(filter);
    seccomp_release(filter);
    return !status || error_set(error, ERROR_SYSTEM,
                                "cannot confine the simulator, which needs a kernel with seccomp "
                                "filters, and permission to install one: %s",
                                strerror(-status));
}

/* So that a child of root cannot raise its limits again. */
static bool drop_capabilities(Error *error)
{
    struct __user_cap_header_struct header = {.version = _LINUX_CAPABILITY_VERSION_3};
    struct __user_cap_data_struct none[_LINUX_CAPABILITY_U32S_3] = {0};
    return syscall(SYS_capset, &header, none) == 0 ||
           error_set(error, ERROR_SYSTEM, "cannot drop the simulator's privileges: %s",
                     strerror(errno));
}

/* It never raises a limit that the operator has set. */
static bool cap(int resource, double most, Error *error)
{
    struct rlimit limit;
    bool known = getrlimit(resource, &limit) == 0;
    if (known && most < (double)limit.rlim_cur)
        limit.rlim_cur = (rlim_t)most;
    limit.rlim_max = limit.rlim_cur;
    return (known && setrlimit(resource, &limit) == 0) ||
           error_set(error, ERROR_SYSTEM, "cannot limit the simulator: %s", strerror(errno));
}

/* What counts against RLIMIT_DATA. */
static uint64_t writable_memory(void)
{
    Buffer statm = {0};
    buffer_read_file(&statm, "/proc/self/statm", STATM_SIZE, NULL);
    char *rest = (char *)buffer_text(&statm);
    uint64_t pages = 0;
    for (int field = 0; field <= STATM_DATA_FIELD; field++)
        pages = strtoull(rest, &rest, 10);
    buffer_free(&statm);
    return pages * (uint64_t)sysconf(_SC_PAGESIZE);
}

bool confinement_enter(Confinement *confinement, Error *error)
{
    confinement->memory_at_entry = writable_memory();
    return cap(RLIMIT_CORE, 0, error) && cap(RLIMIT_FSIZE, 0, error) &&
           cap(RLIMIT_NOFILE, 0, error) && drop_capabilities(error) && filter_system_calls(error);
}

bool confinement_limit(const Confinement *confinement, const Limits *limits, unsigned threads,
                       Error *error)
{
    /* A buffer that grows is up to twice its contents, and a thread may hold a guest, the
     * next pass's, and a library's replayer, in which every guest address is writable. */
    double files = (double)limits->binary + (double)limits->inputs + (double)limits->guest_output;
    double thread = 2 * (double)limits->guest_memory + (double)MEMORY_SIZE + ENGINE_MEMORY;
    return cap(RLIMIT_DATA, (double)confinement->memory_at_entry + 2 * files + threads * thread,
               error) &&
           cap(RLIMIT_CPU, threads * ((double)limits->run_time + SPARE_CPU_SECONDS), error);
}
