/* Whole programs: the self-checking ones, whose checks must also pass under QEMU, and what a
 * program is given and leaves behind. */
#include "tests/support/expect.h"
#include "tests/support/guest_run.h"

TEST(hello_world_runs_however_it_is_linked)
{
    const char *names[] = {"hello", "hello-static", "hello-no-relax", "hello-stripped",
                           "hello-pie"};
    for (size_t i = 0; i < COUNT_OF(names); i++) {
        GuestRun *run = guest_run(names[i], NULL);
        guest_run_assert_success(run);
        assert_string_equal(buffer_text(&run->out), "hello, 42\n");
        guest_run_free(run);
    }
}

TEST(stripping_a_patched_program_does_not_change_its_run)
{
    GuestRun *whole = guest_run("hello-static", NULL),
             *stripped = guest_run("hello-stripped", NULL);
    assert_int_equal(whole->guest->cpu.retired, stripped->guest->cpu.retired);
    guest_run_free(whole);
    guest_run_free(stripped);
}

/* Swaps two independent instructions of glibc's start-up, as another build of it might. */
static GuestRun *run_with_unknown_glibc(const char *name)
{
    const uint32_t usual[] = {0x43e203a4, 0x402015a1}, swapped[] = {usual[1], usual[0]};
    GuestRun *run = guest_run_prepare(name, NULL);
    uint8_t *code = memmem(run->binary.data, run->binary.size, usual, sizeof usual);
    assert_non_null(code);
    memcpy(code, swapped, sizeof swapped);
    guest_run_finish(run);
    return run;
}

TEST(another_glibc_is_patched_by_its_symbols_or_the_flag_is_named)
{
    guest_run_skip_unless_mislinked("hello-static");
    GuestRun *run = run_with_unknown_glibc("hello-static");
    assert_string_equal(buffer_text(&run->out), "hello, 42\n");
    guest_run_free(run);
    run = run_with_unknown_glibc("hello-stripped");
    assert_contains(run->guest->ending.error.message, "-Wl,--no-relax");
    guest_run_free(run);
}

static void assert_prints(const char *name, const char *expected)
{
    GuestRun *run = guest_run(name, "axpsim");
    guest_run_assert_success(run);
    assert_string_equal(buffer_text(&run->out), expected);
    Buffer warnings = guest_run_warnings(run);
    assert_string_equal(buffer_text(&warnings), "");
    guest_run_free(run);
}

/* QEMU cannot run what plain -static makes, so the static build must match the output of the
 * dynamic one. */
static void assert_prints_as_under_qemu(const char *name, const char *static_twin)
{
    Buffer expected = {0};
    assert_int_equal(guest_run_under_qemu(name, NULL, &expected), 0);
    assert_int_not_equal(expected.size, 0);
    assert_prints(name, buffer_text(&expected));
    if (static_twin)
        assert_prints(static_twin, buffer_text(&expected));
    buffer_free(&expected);
}

TEST(files_behave_as_on_linux)
{
    assert_prints_as_under_qemu("files", NULL);
}

TEST(mappings_behave_as_on_linux)
{
    assert_prints_as_under_qemu("mappings", NULL);
}

TEST(signals_behave_as_on_linux)
{
    assert_prints_as_under_qemu("signals", NULL);
}

TEST(floating_point_control_behaves_as_on_linux)
{
    assert_prints_as_under_qemu("float_control", NULL);
}

TEST(cxx_unwinds_even_through_signal_handlers)
{
    assert_prints_as_under_qemu("exceptions", "exceptions-static");
}

TEST(fortran_reads_and_writes_records)
{
    assert_prints_as_under_qemu("records", "records-static");
}

TEST(threads_behave_as_on_linux)
{
    assert_prints_as_under_qemu("threads", NULL);
    assert_prints("threads-static", "done, by the last thread\n");
}

TEST(openmp_gets_the_threads_that_it_asks_for)
{
    assert_prints_as_under_qemu("openmp", NULL);
}

TEST(identity_scheduling_locks_and_proc_behave_as_on_linux)
{
    assert_prints_as_under_qemu("system", "system-static");
}

TEST(links_copies_and_events_behave_as_on_linux)
{
    assert_prints_as_under_qemu("descriptors", NULL);
}

TEST(clocks_and_timers_are_virtual)
{
    assert_prints("clocks", "done\n");
}

TEST(a_program_gets_its_arguments_environment_and_input)
{
    GuestRun *run = guest_run_prepare("surroundings", NULL);
    run->spec.args = (const char *[]){"two words", "", NULL};
    run->spec.env = (const char *[]){"A=b", NULL};
    run->spec.standard_input = bytes_of_text("1 2\n39");
    guest_run_finish(run);
    assert_string_equal(buffer_text(&run->out), "argument program\nargument two words\nargument \n"
                                                "variable A=b\nsum 42, end of file 1\n");
    guest_run_free(run);
}

TEST(no_input_is_end_of_file)
{
    GuestRun *run = guest_run("surroundings", NULL);
    assert_string_equal(buffer_text(&run->out), "argument program\nsum 0, end of file 1\n");
    guest_run_free(run);
}

static GuestRun *run_with_files(const GuestFile *files, size_t count)
{
    GuestRun *run = guest_run_prepare("surroundings", NULL);
    run->spec.files = files;
    run->spec.file_count = count;
    guest_run_finish(run);
    guest_run_assert_success(run);
    return run;
}

static void list_file(void *context, const GuestFile *file)
{
    buffer_printf(context, "%s=%.*s ", file->path, (int)file->contents.size, file->contents.data);
}

TEST(written_files_are_those_left_in_the_working_directory)
{
    const GuestFile files[] = {{"data/book.txt", bytes_of_text("the end")},
                               {"unread", bytes_of_text("x")}};
    GuestRun *run = run_with_files(files, COUNT_OF(files));
    Buffer listing = {0};
    guest_each_written_file(run->guest, list_file, &listing);
    assert_string_equal(buffer_text(&listing), "apple=1 data/book.txt=The end zebra=0 ");
    buffer_free(&listing);
    guest_run_free(run);
}

TEST(neither_the_host_nor_the_order_of_inputs_affects_a_run)
{
    const GuestFile files[] = {{"data/book.txt", {0}}, {"a", {0}}, {"data/book.txt", {0}}};
    GuestRun *first = run_with_files(files, 2), *second = run_with_files(files + 1, 2);
    assert_memory_equal(first->guest->cpu.reg, second->guest->cpu.reg,
                        sizeof first->guest->cpu.reg);
    assert_int_equal(first->guest->cpu.retired, second->guest->cpu.retired);
    assert_string_equal(buffer_text(&first->err), buffer_text(&second->err));
    guest_run_free(first);
    guest_run_free(second);
}

static void assert_refused(GuestRun *run, ErrorKind kind, const char *part)
{
    Error error;
    assert_null(guest_create(&run->spec, (GuestOutput){0}, &error));
    assert_int_equal(error.kind, kind);
    assert_contains(error.message, part);
    guest_run_free(run);
}

TEST(a_guest_that_cannot_start_says_why)
{
    GuestRun *run = guest_run_prepare("hello", NULL);
    run->spec.sysroot = NULL;
    assert_refused(run, ERROR_INPUT, "/lib/ld-linux.so.2");

    run = guest_run_prepare("hello-static", NULL);
    run->spec.limits.memory = 100000;
    assert_refused(run, ERROR_LIMIT, "guest memory limit of 100000 bytes");

    run = guest_run_prepare("hello", NULL);
    run->spec.files = (GuestFile[]){{"a/b", {0}}, {"a", {0}}};
    run->spec.file_count = 2;
    assert_refused(run, ERROR_INPUT, "\"a\"");

    char *huge = alloc_format("%3000000d", 1);
    assert_refused(guest_run_prepare("hello", huge), ERROR_INPUT, "arguments");
    free(huge);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(hello_world_runs_however_it_is_linked),
        cmocka_unit_test(stripping_a_patched_program_does_not_change_its_run),
        cmocka_unit_test(another_glibc_is_patched_by_its_symbols_or_the_flag_is_named),
        cmocka_unit_test(files_behave_as_on_linux),
        cmocka_unit_test(mappings_behave_as_on_linux),
        cmocka_unit_test(signals_behave_as_on_linux),
        cmocka_unit_test(floating_point_control_behaves_as_on_linux),
        cmocka_unit_test(cxx_unwinds_even_through_signal_handlers),
        cmocka_unit_test(fortran_reads_and_writes_records),
        cmocka_unit_test(threads_behave_as_on_linux),
        cmocka_unit_test(openmp_gets_the_threads_that_it_asks_for),
        cmocka_unit_test(identity_scheduling_locks_and_proc_behave_as_on_linux),
        cmocka_unit_test(links_copies_and_events_behave_as_on_linux),
        cmocka_unit_test(clocks_and_timers_are_virtual),
        cmocka_unit_test(a_program_gets_its_arguments_environment_and_input),
        cmocka_unit_test(no_input_is_end_of_file),
        cmocka_unit_test(written_files_are_those_left_in_the_working_directory),
        cmocka_unit_test(neither_the_host_nor_the_order_of_inputs_affects_a_run),
        cmocka_unit_test(a_guest_that_cannot_start_says_why),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
