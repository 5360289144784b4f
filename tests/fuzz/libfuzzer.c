/* The entry points for libFuzzer. The folder AXPSIM_FUZZ_CORPUS bears the target's name, and gets
 * its seeds. Without that variable, the targets are listed. */
#include <stdio.h>

#include "tests/fuzz/fuzz.h"
#include "tests/support/expect.h"

int LLVMFuzzerInitialize(int *argc, char ***argv);
int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size);

static const FuzzTarget *chosen;

static void write_seeds(const char *folder)
{
    Corpus seeds = {0};
    chosen->seed(&seeds);
    for (size_t i = 0; i < seeds.count; i++) {
        char *path = alloc_format("%s/seed-%zu", folder, i);
        FILE *file = fopen(path, "wb");
        assert_non_null(file);
        assert_int_equal(fwrite(seeds.items[i].data, 1, seeds.items[i].size, file),
                         seeds.items[i].size);
        assert_int_equal(fclose(file), 0);
        free(path);
    }
    corpus_free(&seeds);
}

int LLVMFuzzerInitialize(int *argc, char ***argv)
{
    (void)argc, (void)argv;
    /* Outside a test, cmocka would otherwise exit without a word. */
    setenv("CMOCKA_TEST_ABORT", "1", true);
    const char *folder = getenv("AXPSIM_FUZZ_CORPUS");
    for (const FuzzTarget *const *target = fuzz_targets; *target; target++) {
        if (!folder)
            puts((*target)->name);
        else if (strcmp(basename(folder), (*target)->name) == 0)
            chosen = *target;
    }
    if (folder && !chosen)
        fprintf(stderr, "There is no target %s.\n", basename(folder));
    if (!chosen)
        exit(folder ? EXIT_FAILURE : EXIT_SUCCESS);
    write_seeds(folder);
    return 0;
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    chosen->run(data, size);
    return 0;
}
