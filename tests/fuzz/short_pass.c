/* Runs each target on its seeds, on the inputs that once broke it, and on seeded mutations.
 * AXPSIM_EFFORT multiplies the rounds, and an argument picks one target. */
#include <glob.h>

#include "tests/fuzz/mutate.h"
#include "tests/support/expect.h"
#include "tests/support/random_code.h"

/* A copy of the exact size lets a sanitizer see a read past the end. */
static bool accepts(const FuzzTarget *target, const Buffer *input)
{
    uint8_t *copy = alloc_copy(buffer_text(input), input->size);
    bool accepted = target->run(copy, input->size);
    free(copy);
    return accepted;
}

static void replay_finds(const FuzzTarget *target)
{
    char *pattern = alloc_format("tests/fuzz/finds/%s-*", target->name);
    glob_t paths = {0};
    glob(pattern, 0, NULL, &paths);
    Corpus finds = {0};
    for (size_t i = 0; i < paths.gl_pathc; i++) {
        corpus_add_file(&finds, paths.gl_pathv[i]);
        accepts(target, &finds.items[i]);
    }
    corpus_free(&finds);
    globfree(&paths);
    free(pattern);
}

static void survives(void **state)
{
    const FuzzTarget *target = *state;
    Corpus seeds = {0};
    target->seed(&seeds);
    for (size_t i = 0; i < seeds.count; i++)
        if (!accepts(target, &seeds.items[i]))
            fail_msg("seed %zu is refused, so its mutations would show little", i);
    replay_finds(target);

    Random random = {1};
    unsigned accepted = 0;
    for (unsigned round = 0; round < random_rounds(target->rounds); round++) {
        Buffer input = mutate(&seeds, &random);
        accepted += accepts(target, &input);
        buffer_free(&input);
    }
    assert_true(accepted > 0);
    corpus_free(&seeds);
}

int main(int argc, char **argv)
{
    int failures = 0;
    for (const FuzzTarget *const *target = fuzz_targets; *target; target++) {
        const struct CMUnitTest tests[] = {
            {.name = (*target)->name, .test_func = survives, .initial_state = (void *)*target}};
        if (argc < 2 || strcmp(argv[1], (*target)->name) == 0)
            failures += cmocka_run_group_tests(tests, NULL, NULL);
    }
    return failures;
}
