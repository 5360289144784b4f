/* How programs end: faults, what is not supported, and limits. */
#include <signal.h>
#include <sys/wait.h>

#include "tests/support/expect.h"
#include "tests/support/guest_run.h"

typedef struct {
    const char *deed;
    int signal, host_signal;
    const char *signal_name, *function, *cause;
} Fault;

static const Fault faults[] = {
    {"null_pointer", 11, SIGSEGV, "SIGSEGV", "load_quadword",
     "read address 0x0, which is not mapped"},
    {"wild_pointer", 11, SIGSEGV, "SIGSEGV", "store_quadword",
     "wrote to address 0xdeadbeefdeadbee8"},
    {"constant", 11, SIGSEGV, "SIGSEGV", "store_quadword", "not writable"},
    {"null_call", 11, SIGSEGV, "SIGSEGV", "", "return address is in null_call"},
    {"library_fault", 11, SIGSEGV, "SIGSEGV", "strlen", "(libc.so.6.1)"},
    {"handled_fault", 11, SIGSEGV, "SIGSEGV", "load_quadword", "a null pointer"},
    {"stack_overflow", 11, SIGSEGV, "SIGSEGV", "recurse", "stack overflow"},
    {"thread_stack_overflow", 11, SIGSEGV, "SIGSEGV", "recurse", "stack overflow in thread 101"},
    {"integer_overflow", 8, SIGFPE, "SIGFPE", "add_trapping", "an integer overflowed"},
    {"division", 8, SIGFPE, "SIGFPE", "division", "divided by zero"},
    {"run_illegal_opcode", 4, SIGILL, "SIGILL", "run_illegal_opcode", "0x04000000"},
    {"run_breakpoint", 5, SIGTRAP, "SIGTRAP", "run_breakpoint", "breakpoint"},
    {"abort", 6, SIGABRT, "SIGABRT", "", "raised the signal itself"},
};

TEST(a_fault_gives_its_signal_location_and_cause_and_keeps_the_output)
{
    for (const Fault *fault = faults; fault < faults + COUNT_OF(faults); fault++) {
        GuestRun *run = guest_run("endings", fault->deed);
        const GuestEnding *ending = &run->guest->ending;
        char *pc = alloc_format("pc 0x%lx", ending->pc);
        assert_contains(ending->error.message, fault->cause);
        assert_contains(ending->error.message, fault->function);
        assert_contains(ending->error.message, pc);
        assert_contains(ending->function, fault->function);
        assert_int_equal(ending->state, GUEST_SIGNALLED);
        assert_int_equal(ending->error.kind, ERROR_GUEST);
        assert_int_equal(ending->signal, fault->signal);
        assert_string_equal(ending->signal_name, fault->signal_name);
        assert_string_equal(buffer_text(&run->out), "before\n");
        free(pc);
        guest_run_free(run);
    }
}

TEST(qemu_dies_of_the_same_signals)
{
    enum { SHELL_SIGNAL_BASE = 128 };
    for (const Fault *fault = faults; fault < faults + COUNT_OF(faults); fault++) {
        char *argument = alloc_format("%s 2>/dev/null", fault->deed);
        Buffer out = {0};
        int status = guest_run_under_qemu("endings", argument, &out);
        assert_int_equal(WEXITSTATUS(status), SHELL_SIGNAL_BASE + fault->host_signal);
        buffer_free(&out);
        free(argument);
    }
}

TEST(the_pc_is_that_of_the_instruction_at_fault)
{
    const char *deeds[] = {"null_pointer", "integer_overflow", "run_illegal_opcode"};
    for (size_t i = 0; i < COUNT_OF(deeds); i++) {
        GuestRun *run = guest_run("endings", deeds[i]);
        const char *before = guest_function_at(run->guest, run->guest->ending.pc - 4);
        assert_string_not_equal(before ? before : "", run->guest->ending.function);
        guest_run_free(run);
    }
}

TEST(an_alarm_without_a_handler_kills)
{
    GuestRun *run = guest_run("endings", "timeout");
    assert_string_equal(run->guest->ending.signal_name, "SIGALRM");
    guest_run_free(run);
}

TEST(the_exit_code_is_kept)
{
    GuestRun *run = guest_run("endings", "status_3");
    assert_int_equal(run->guest->ending.state, GUEST_EXITED);
    assert_int_equal(run->guest->ending.exit_code, 3);
    guest_run_free(run);
}

static void assert_one_warning(const char *deed, const char *part)
{
    GuestRun *run = guest_run("endings", deed);
    guest_run_assert_success(run);
    Buffer warnings = guest_run_warnings(run);
    assert_contains(buffer_text(&warnings), part);
    assert_string_equal(strchr(buffer_text(&warnings), '\n'), "\n");
    buffer_free(&warnings);
    guest_run_free(run);
}

TEST(an_unknown_call_gives_enosys_and_one_warning_with_its_number)
{
    assert_one_warning("unknown_call", "9999");
    assert_one_warning("unknown_ioctl", "ioctl 0x1234");
}

TEST(a_missing_system_file_is_named_in_a_warning)
{
    assert_one_warning("missing_system_file", "/sys/devices/system/cpu/cpu0/cache/index0/size");
    assert_one_warning("missing_time_zone", "Europe/Berlin");
}

TEST(a_missing_weak_thread_function_is_named_with_the_flag_that_links_it)
{
    guest_run_skip_unless_mislinked("static_openmp-static");
    const char *names[] = {"static_openmp-static", "static_openmp-stripped"};
    for (size_t i = 0; i < COUNT_OF(names); i++) {
        GuestRun *run = guest_run(names[i], NULL);
        assert_contains(run->guest->ending.error.message, "weak reference");
        assert_contains(run->guest->ending.error.message, "-Wl,-u,pthread_mutex_destroy");
        guest_run_free(run);
    }
    GuestRun *run = guest_run("static_openmp-mended", NULL);
    guest_run_assert_success(run);
    assert_contains(buffer_text(&run->out), "500500");
    guest_run_free(run);
}

TEST(unaligned_accesses_are_fixed_up_and_counted)
{
    assert_one_warning("unaligned", "3 unaligned accesses");
}

static GuestRun *run_until_stopped(const char *deed, ErrorKind kind, const char *part)
{
    GuestRun *run = guest_run_prepare("endings", deed);
    run->spec.limits = (GuestLimits){.memory = 32000000, .output = 1000000};
    guest_run_finish(run);
    assert_contains(run->guest->ending.error.message, part);
    assert_int_equal(run->guest->ending.state, GUEST_STOPPED);
    assert_int_equal(run->guest->ending.error.kind, kind);
    return run;
}

TEST(processes_are_not_supported)
{
    guest_run_free(run_until_stopped("child", ERROR_GUEST, "a process, which is not supported"));
    guest_run_free(run_until_stopped("command", ERROR_GUEST, "a process, which is not supported"));
}

TEST(a_wait_that_cannot_end_is_stopped)
{
    guest_run_free(run_until_stopped("deadlock", ERROR_GUEST, "which it holds itself"));
    guest_run_free(run_until_stopped("empty_pipe", ERROR_GUEST, "empty pipe"));
    guest_run_free(run_until_stopped("ignored_alarms", ERROR_GUEST, "for ever"));
}

TEST(a_deadlock_says_who_waits_for_what)
{
    GuestRun *run = run_until_stopped("crossed_locks", ERROR_GUEST, "deadlocked");
    const char *message = run->guest->ending.error.message;
    assert_contains(message, "thread 101 waits for a lock at 0x");
    assert_contains(message, "which thread 102 holds; thread 102 waits for a lock at 0x");
    assert_contains(message, "which thread 101 holds; thread 100 waits for thread 101 to end");
    guest_run_free(run);
}

TEST(endless_allocation_names_the_memory_limit)
{
    const char *deeds[] = {"small_allocations", "large_allocations", "stack_overflow",
                           "reserved_memory"};
    for (size_t i = 0; i < COUNT_OF(deeds); i++)
        guest_run_free(run_until_stopped(deeds[i], ERROR_LIMIT, "memory limit of 32000000 bytes"));
}

TEST(endless_output_names_the_limit_and_keeps_what_fits)
{
    GuestRun *run = run_until_stopped("endless_output", ERROR_LIMIT, "output limit of 1000000");
    assert_int_equal(run->out.size, 1000000);
    guest_run_free(run);
    guest_run_free(run_until_stopped("endless_file", ERROR_LIMIT, "output limit of 1000000"));
    guest_run_free(run_until_stopped("endless_links", ERROR_LIMIT, "output limit of 1000000"));
    guest_run_free(run_until_stopped("endless_folders", ERROR_LIMIT, "32768 files and folders"));
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_fault_gives_its_signal_location_and_cause_and_keeps_the_output),
        cmocka_unit_test(qemu_dies_of_the_same_signals),
        cmocka_unit_test(the_pc_is_that_of_the_instruction_at_fault),
        cmocka_unit_test(an_alarm_without_a_handler_kills),
        cmocka_unit_test(the_exit_code_is_kept),
        cmocka_unit_test(an_unknown_call_gives_enosys_and_one_warning_with_its_number),
        cmocka_unit_test(a_missing_system_file_is_named_in_a_warning),
        cmocka_unit_test(a_missing_weak_thread_function_is_named_with_the_flag_that_links_it),
        cmocka_unit_test(a_deadlock_says_who_waits_for_what),
        cmocka_unit_test(unaligned_accesses_are_fixed_up_and_counted),
        cmocka_unit_test(processes_are_not_supported),
        cmocka_unit_test(a_wait_that_cannot_end_is_stopped),
        cmocka_unit_test(endless_allocation_names_the_memory_limit),
        cmocka_unit_test(endless_output_names_the_limit_and_keeps_what_fits),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
