#include "jit/host.h"

#include <signal.h>
#include <string.h>

#if defined(__x86_64__)

#include <cpuid.h>
#include <ucontext.h>

#include "guest/memory/host_pages.h"

/* A signal handler has no argument to find these by. */
static _Thread_local const CodeCache *running;
static struct sigaction previous_action;

static void on_fault(int signal, siginfo_t *info, void *context)
{
    greg_t *instruction = &((ucontext_t *)context)->uc_mcontext.gregs[REG_RIP];
    const uint8_t *recovery =
        running ? cache_recovery(running, (const uint8_t *)*instruction) : NULL;
    if (recovery) {
        *instruction = (greg_t)recovery;
        return;
    }
    /* A real fault repeats, and so reaches the other handler. A sent signal must be sent again. */
    sigaction(signal, &previous_action, NULL);
    if (info->si_code <= 0)
        raise(signal);
}

static void catch_faults(void)
{
    struct sigaction current;
    sigaction(SIGSEGV, NULL, &current);
    if (current.sa_sigaction == on_fault)
        return;
    previous_action = current;
    struct sigaction ours = {.sa_sigaction = on_fault, .sa_flags = SA_SIGINFO | SA_ONSTACK};
    sigaction(SIGSEGV, &ours, NULL);
}

bool host_prepare(void)
{
    unsigned a, b, c, d;
    bool able = __builtin_cpu_supports("avx2") && __builtin_cpu_supports("fma") &&
                __builtin_cpu_supports("bmi") && __builtin_cpu_supports("bmi2") &&
                __get_cpuid(0x80000001, &a, &b, &c, &d) && (c & bit_LZCNT) &&
                host_pages_mirror_rights();
    if (able)
        catch_faults();
    return able;
}

int host_vector_count(void)
{
    bool able = __builtin_cpu_supports("avx512vl") && __builtin_cpu_supports("avx512dq") &&
                __builtin_cpu_supports("avx512bw");
    return able ? AVX512_VECTORS : AVX2_VECTORS;
}

const Exit *host_run(const CodeCache *cache, const uint8_t *code)
{
    uint32_t (*enter)(Frame *, const uint8_t *);
    memcpy(&enter, &cache->routines.enter, sizeof enter);
    running = cache;
    uint32_t exit = enter(cache->frame, code);
    running = NULL;
    return &cache->exits[exit];
}

#else

bool host_prepare(void)
{
    return false;
}

int host_vector_count(void)
{
    return AVX2_VECTORS;
}

const Exit *host_run(const CodeCache *cache, const uint8_t *code)
{
    (void)cache, (void)code;
    __builtin_trap();
}

#endif
