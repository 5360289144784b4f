#include "base/options/shared_files.h"

#include <errno.h>
#include <stdio.h>
#include <string.h>

#include "base/alloc.h"
#include "base/options/manual_page.h"

/* Takes over `path` and `text`. */
static bool save(char *path, Buffer *text, Error *error)
{
    FILE *file = fopen(path, "we");
    bool saved = file && fputs(buffer_text(text), file) >= 0;
    saved &= file && fclose(file) == 0;
    if (!saved)
        error_format(error, ERROR_SYSTEM, "", "cannot write %s: %s", path, strerror(errno));
    buffer_free(text);
    free(path);
    return saved;
}

static bool write_pages(const Command *command, const char *path, const char *version,
                        const char *folder, Error *error)
{
    Buffer page = {0};
    manual_page_write(&page, command, path, version);
    char *name = manual_page_name(path);
    bool written = save(alloc_format("%s/man/man1/%s.1", folder, name), &page, error);
    free(name);
    for (const Command *const *inner = command->subcommands; written && inner && *inner; inner++) {
        char *inner_path = alloc_format("%s %s", path, (*inner)->name);
        written = !(*inner)->summary || write_pages(*inner, inner_path, version, folder, error);
        free(inner_path);
    }
    return written;
}

bool shared_files_write(const Command *program, const char *version, Suggester *suggest,
                        const char *folder, Error *error)
{
    Buffer script = {0};
    completion_write(&script, program, suggest);
    return save(alloc_format("%s/bash-completion/completions/%s", folder, program->name), &script,
                error) &&
           write_pages(program, program->name, version, folder, error);
}
