/* Signals that a program raises and handles, faults among them, and switching contexts. */
#include <setjmp.h>
#include <signal.h>
#include <stdint.h>
#include <sys/mman.h>
#include <ucontext.h>
#include <unistd.h>

#include "tests/guests/check.h"
#include "tests/guests/traps.h"

enum { PAGE = 8192 };

static volatile int count;
static siginfo_t seen;
static sigset_t mask_in_handler;
static sigjmp_buf escape;
static char alternate[64 * 1024];
static volatile int on_alternate;

static void tally(int number)
{
    count += number;
}

static void record(int number, siginfo_t *info, void *context)
{
    (void)number, (void)context;
    count++;
    seen = *info;
    on_alternate = (uintptr_t)&number - (uintptr_t)alternate < sizeof alternate;
    sigprocmask(SIG_BLOCK, NULL, &mask_in_handler);
}

static void record_and_escape(int number, siginfo_t *info, void *context)
{
    record(number, info, context);
    siglongjmp(escape, 1);
}

static void handle(int number, void (*handler)(int, siginfo_t *, void *), int flags)
{
    struct sigaction action = {.sa_sigaction = handler, .sa_flags = SA_SIGINFO | flags};
    sigaddset(&action.sa_mask, SIGHUP);
    CHECK(sigaction(number, &action, NULL) == 0);
    count = 0;
}

static void check_sending(void)
{
    CHECK(signal(SIGUSR1, tally) == SIG_DFL && raise(SIGUSR1) == 0 && count == SIGUSR1);
    CHECK(raise(SIGCHLD) == 0 && signal(SIGKILL, tally) == SIG_ERR);

    handle(SIGUSR2, record, SA_RESETHAND);
    CHECK(kill(getpid(), SIGUSR2) == 0 && count == 1 && signal(SIGUSR2, SIG_IGN) == SIG_DFL);
    CHECK(seen.si_signo == SIGUSR2 && seen.si_code == SI_USER && seen.si_pid == getpid());
    CHECK(sigismember(&mask_in_handler, SIGUSR2) && sigismember(&mask_in_handler, SIGHUP));
}

static void check_masks(void)
{
    sigset_t set, none, pending;
    CHECK(sigemptyset(&none) == 0 && sigemptyset(&set) == 0);
    CHECK(sigaddset(&set, SIGUSR1) == 0 && sigaddset(&set, SIGRTMIN) == 0);
    handle(SIGUSR1, record, 0);
    handle(SIGRTMIN, record, 0);
    CHECK(sigprocmask(SIG_BLOCK, &set, NULL) == 0);

    CHECK(raise(SIGUSR1) == 0 && raise(SIGUSR1) == 0 && count == 0);
    CHECK(sigpending(&pending) == 0 && sigismember(&pending, SIGUSR1));
    CHECK_FAILS(sigsuspend(&none), EINTR);
    CHECK(count == 1 && raise(SIGUSR1) == 0 && count == 1 && sigwaitinfo(&set, NULL) == SIGUSR1);

    for (int i = 1; i <= 3; i++)
        CHECK(sigqueue(getpid(), SIGRTMIN, (union sigval){i}) == 0);
    CHECK(sigprocmask(SIG_UNBLOCK, &set, NULL) == 0 && count == 4 && seen.si_value.sival_int == 3);
}

#define CHECK_TRAPS(statement, number, code)           \
    do {                                               \
        handle(number, record_and_escape, SA_ONSTACK); \
        if (!sigsetjmp(escape, 1))                     \
            (void)(statement);                         \
        CHECK(count == 1 && seen.si_code == (code));   \
    } while (0)

static void check_faults(void)
{
    static volatile long zero, quotient;
    char *page = mmap(NULL, PAGE, PROT_READ, MAP_PRIVATE | MAP_ANONYMOUS, -1, 0);
    CHECK_TRAPS(load_quadword((void *)24), SIGSEGV, SEGV_MAPERR);
    CHECK(seen.si_addr == (void *)24);
    CHECK_TRAPS(store_quadword(page + 8), SIGSEGV, SEGV_ACCERR);
    CHECK(seen.si_addr == page + 8);
    // NOLINTNEXTLINE(clang-analyzer-core.DivideZero): the fault is what is tested
    CHECK_TRAPS(quotient = (quotient + 7) / zero, SIGFPE, FPE_INTDIV);
    CHECK_TRAPS(run_software_trap(-3), SIGFPE, FPE_FLTOVF);
    CHECK_TRAPS(run_illegal_opcode(), SIGILL, ILL_ILLOPC);
    CHECK_TRAPS(run_breakpoint(), SIGTRAP, TRAP_BRKPT);
}

static void make_writable(int number, siginfo_t *info, void *context)
{
    record(number, info, context);
    mprotect(info->si_addr, PAGE, PROT_READ | PROT_WRITE);
}

static void skip_load(int number, siginfo_t *info, void *context)
{
    record(number, info, context);
    mcontext_t *registers = &((ucontext_t *)context)->uc_mcontext;
    registers->sc_regs[0] = 77;
    registers->sc_pc += 4;
}

static void check_resuming(void)
{
    char *page = mmap(NULL, PAGE, PROT_NONE, MAP_PRIVATE | MAP_ANONYMOUS, -1, 0);
    handle(SIGSEGV, make_writable, 0);
    store_quadword(page);
    CHECK(count == 1);
    handle(SIGSEGV, skip_load, 0);
    CHECK(load_quadword(NULL) == 77);
}

static int recurse(volatile const char *outer)
{
    volatile char frame[4000];
    frame[0] = *outer;
    return frame[0] ? recurse(frame) + frame[0] : 0;
}

static void check_stack_overflow(void)
{
    stack_t stack = {.ss_sp = alternate, .ss_size = sizeof alternate}, old;
    CHECK(sigaltstack(&stack, &old) == 0 && old.ss_flags == SS_DISABLE);
    handle(SIGSEGV, record_and_escape, SA_ONSTACK);
    if (!sigsetjmp(escape, 1))
        recurse("x");
    CHECK(count == 1 && on_alternate);
}

static ucontext_t main_context, side_context;

static void run_on_the_side(int first, int second)
{
    count = first;
    swapcontext(&side_context, &main_context);
    count = second;
}

static void check_contexts(void)
{
    static char stack[64 * 1024];
    CHECK(getcontext(&side_context) == 0);
    side_context.uc_stack = (stack_t){.ss_sp = stack, .ss_size = sizeof stack};
    side_context.uc_link = &main_context;
    makecontext(&side_context, (void (*)(void))run_on_the_side, 2, 11, 22);
    CHECK(swapcontext(&main_context, &side_context) == 0 && count == 11);
    CHECK(swapcontext(&main_context, &side_context) == 0 && count == 22);
}

static void check_precise_codes(void)
{
    CHECK_TRAPS(add_trapping(INT64_MAX, 1), SIGFPE, FPE_INTOVF);
    CHECK_TRAPS(load_locked(alternate + 1), SIGBUS, BUS_ADRALN);
    CHECK_TRAPS(run_software_trap(-12), SIGTRAP, TRAP_UNK);
    CHECK_FAILS(kill(getpid() + 1, 0), ESRCH);
}

int main(int argc, char **argv)
{
    check_sending();
    check_masks();
    check_faults();
    check_resuming();
    check_stack_overflow();
    check_contexts();
    if (is_on_axpsim(argc, argv))
        check_precise_codes();
    puts("done");
    return 0;
}
