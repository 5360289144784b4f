/* Resource limits. */
#include "guest/calls/calls.h"

enum {
    RESOURCE_CPU = 0,
    RESOURCE_FILE_SIZE = 1,
    RESOURCE_DATA = 2,
    RESOURCE_STACK = 3,
    RESOURCE_CORE = 4,
    RESOURCE_OPEN_FILES = 6,
    RESOURCE_ADDRESS_SPACE = 7,
    RESOURCE_PROCESSES = 8,
};

void calls_init_resources(Process *process)
{
    uint64_t unlimited = process->format == BINARY_TRU64_ECOFF ? INT64_MAX : UINT64_MAX;
    for (int i = 0; i < RESOURCE_COUNT; i++)
        process->resources[i] = (ResourceLimit){unlimited, unlimited};
    process->resources[RESOURCE_STACK].current = 8 << 20;
    process->resources[RESOURCE_CORE].current = 0;
    process->resources[RESOURCE_OPEN_FILES] = (ResourceLimit){DESCRIPTOR_COUNT, DESCRIPTOR_COUNT};
    process->descriptors.limit = DESCRIPTOR_COUNT;
    process->space.stack_limit = USUAL_STACK_LIMIT;
}

/* A limit that has been passed takes effect at once. */
static uint64_t cpu_deadline(const Guest *guest, uint64_t seconds)
{
    return seconds >= CLOCK_NEVER / NANOSECONDS_PER_SECOND
               ? 0
               : larger(seconds * NANOSECONDS_PER_SECOND, clock_cpu_time(guest));
}

static void enforce(Guest *guest, uint32_t resource, ResourceLimit limit)
{
    static const char *const unenforced[RESOURCE_COUNT] = {[RESOURCE_FILE_SIZE] = "FSIZE",
                                                           [RESOURCE_DATA] = "DATA",
                                                           [RESOURCE_ADDRESS_SPACE] = "AS",
                                                           [RESOURCE_PROCESSES] = "NPROC"};
    Process *process = guest->process;
    Timer *timers = process->timers.items;
    if (resource == RESOURCE_CPU) {
        timers[TIMER_SOFT_CPU_LIMIT].deadline = cpu_deadline(guest, limit.current);
        timers[TIMER_SOFT_CPU_LIMIT].interval = NANOSECONDS_PER_SECOND;
        timers[TIMER_HARD_CPU_LIMIT].deadline = cpu_deadline(guest, limit.maximum);
    } else if (resource == RESOURCE_STACK) {
        process->space.stack_limit =
            larger(memory_page_floor(smaller(limit.current, MEMORY_SIZE)), USUAL_STACK_LIMIT);
    } else if (resource == RESOURCE_OPEN_FILES) {
        process->descriptors.limit = (int)limit.current;
    } else if (unenforced[resource] && limit.current < MEMORY_SIZE) {
        guest_warn(guest, "The program set RLIMIT_%s, which is not enforced.",
                   unenforced[resource]);
    }
}

int64_t call_prlimit64(Guest *guest, const uint64_t *args)
{
    uint32_t resource = args[1];
    if (call_getpgid(guest, args) < 0)
        return -ALPHA_ESRCH;
    if (resource >= RESOURCE_COUNT)
        return -ALPHA_EINVAL;
    ResourceLimit old = guest->process->resources[resource], limit = old;
    if (args[2] && copy_in(guest, args[2], &limit, sizeof limit))
        return -ALPHA_EFAULT;
    if (limit.current > limit.maximum)
        return -ALPHA_EINVAL;
    if (limit.maximum > old.maximum && old.maximum < INT64_MAX)
        return -ALPHA_EPERM;
    guest->process->resources[resource] = limit;
    if (args[2])
        enforce(guest, resource, limit);
    return copy_out_optional(guest, args[3], &old, sizeof old);
}

int64_t call_getrlimit(Guest *guest, const uint64_t *args)
{
    return call_prlimit64(guest, (uint64_t[]){0, args[0], 0, args[1]});
}

int64_t call_setrlimit(Guest *guest, const uint64_t *args)
{
    return call_prlimit64(guest, (uint64_t[]){0, args[0], args[1], 0});
}
