#include "tests/support/golden.h"

#include <stdio.h>

#include "base/buffer.h"
#include "tests/support/expect.h"

char *golden_read(const char *path)
{
    Buffer file = {0};
    buffer_read_file(&file, path, SIZE_MAX, NULL);
    char *text = alloc_text(buffer_text(&file));
    buffer_free(&file);
    return text;
}

void golden_expect(const char *path, const char *text)
{
    if (getenv("AXPSIM_RENEW")) {
        FILE *file = fopen(path, "w");
        assert_non_null(file);
        assert_true(fputs(text, file) >= 0);
        assert_int_equal(fclose(file), 0);
    }
    char *kept = golden_read(path);
    bool current = strcmp(kept, text) == 0;
    free(kept);
    if (!current)
        fail_msg("%s is out of date; run `make renew`", path);
}
