#include "cli/outputs.h"

#include <errno.h>
#include <libgen.h>
#include <stdio.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

#include "analysis/format/samples_csv.h"
#include "base/alloc.h"

static bool cannot_write(const char *path, Error *error)
{
    return error_set(error, ERROR_SYSTEM, "cannot write %s: %s", path, strerror(errno));
}

/* Makes each folder that `path` names before a slash. */
static bool make_folders(char *path, Error *error)
{
    bool made = true;
    for (char *slash = strchr(path + 1, '/'); made && slash; slash = strchr(slash + 1, '/')) {
        *slash = '\0';
        made = mkdir(path, 0777) == 0 || errno == EEXIST || cannot_write(path, error);
        *slash = '/';
    }
    return made;
}

bool output_bytes(const char *path, Bytes contents, Error *error)
{
    bool is_standard = strcmp(path, "-") == 0;
    FILE *file = is_standard ? stdout : fopen(path, "wbe");
    if (!file)
        return cannot_write(path, error);
    bool written = !contents.size || fwrite(contents.data, contents.size, 1, file) == 1;
    bool closed = (is_standard ? fflush(file) : fclose(file)) == 0;
    return (written && closed) || cannot_write(path, error);
}

bool output_folder_open(OutputFolder *folder, const char *path, Error *error)
{
    *folder = (OutputFolder){0};
    if (!path)
        return true;
    folder->path = alloc_text(*path ? path : ".");
    char *inside = alloc_format("%s/.", folder->path);
    bool opened =
        make_folders(inside, error) && (access(inside, W_OK) == 0 || cannot_write(path, error));
    free(inside);
    return opened;
}

static bool make_temporary(OutputFolder *folder)
{
    const char *parent = getenv("TMPDIR");
    folder->path = alloc_format("%s/axpsim-output-XXXXXX", parent && *parent ? parent : "/tmp");
    return mkdtemp(folder->path) || cannot_write(folder->path, &folder->error);
}

void output_folder_save(OutputFolder *folder, const GuestFile *file)
{
    if (!folder->path && !make_temporary(folder))
        return;
    Error *error = folder->error.kind == ERROR_NONE ? &folder->error : NULL;
    char *path = alloc_format("%s/%s", folder->path, file->path);
    folder->saved += make_folders(path, error) && output_bytes(path, file->contents, error);
    free(path);
}

void output_folder_close(OutputFolder *folder)
{
    free(folder->path);
}

bool output_check_path(const char *path, Error *error)
{
    if (!path || strcmp(path, "-") == 0)
        return true;
    struct stat status;
    if (stat(path, &status) == 0 && S_ISDIR(status.st_mode))
        return error_set(error, ERROR_INPUT, "cannot write %s: it is a folder", path);
    char *copy = alloc_text(path);
    bool writable = access(path, W_OK) == 0 ||
                    (errno == ENOENT && access(dirname(copy), W_OK) == 0) ||
                    cannot_write(path, error);
    free(copy);
    return writable;
}

bool output_samples(const char *path, const cJSON *samples, Error *error)
{
    const char *extension = strrchr(path, '.');
    if (!extension || strcasecmp(extension, ".csv") != 0)
        return output_json(path, samples, error);
    char *list = json_print(samples);
    Buffer csv = {0};
    samples_csv_append_heading(&csv);
    samples_csv_append_rows(&csv, "", list);
    bool written = output_bytes(path, buffer_bytes(&csv), error);
    buffer_free(&csv);
    free(list);
    return written;
}

bool output_json(const char *path, const cJSON *document, Error *error)
{
    char *text = json_print_indented(document);
    char *line = alloc_format("%s\n", text);
    bool written = output_bytes(path, bytes_of_text(line), error);
    free(line);
    free(text);
    return written;
}

bool output_report(Bytes text, const cJSON *json, const char *json_path, Error *error)
{
    return ((json_path && strcmp(json_path, "-") == 0) || output_bytes("-", text, error)) &&
           (!json_path || output_json(json_path, json, error));
}
