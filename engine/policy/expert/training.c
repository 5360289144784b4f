#include "policy/expert/training.h"

#include <string.h>

#include "base/words.h"

#define FIELD "policy.training"

/* Sets `redirected` to the file after a final "<", or to NULL, and `count` to the words before. */
static bool parse(const char *command, TextList *words, size_t *count, const char **redirected,
                  Error *error)
{
    Error cause;
    if (!words_split(command, words, &cause))
        return error_in_field(error, FIELD, FIELD ": %s", cause.message);
    *count = 0;
    while (*count < words->count && strcmp(words->items[*count], "<") != 0)
        ++*count;
    if (*count != words->count && *count + 2 != words->count)
        return error_in_field(error, FIELD, FIELD ": in \"%s\", one file name must follow the <",
                              command);
    *redirected = *count < words->count ? words->items[*count + 1] : NULL;
    return true;
}

bool training_check(const char *command, Error *error)
{
    TextList words = {0};
    size_t count;
    const char *redirected;
    bool valid = parse(command, &words, &count, &redirected, error);
    text_list_free(&words);
    return valid;
}

static bool redirect(GuestSpec *guest, const char *path, Error *error)
{
    for (size_t i = 0; i < guest->file_count; i++) {
        if (strcmp(guest->files[i].path, path) == 0) {
            guest->standard_input = guest->files[i].contents;
            return true;
        }
    }
    return error_in_field(error, FIELD, FIELD ": \"%s\" is not among the run's input files", path);
}

bool training_prepare(TrainingInput *input, const char *command, const GuestSpec *guest,
                      Error *error)
{
    *input = (TrainingInput){.guest = *guest};
    TextList words = {0};
    size_t count = 0;
    const char *redirected = NULL;
    bool valid = parse(command, &words, &count, &redirected, error);
    for (size_t i = 0; i < count; i++)
        text_list_add(&input->args, words.items[i]);
    input->guest.args = text_list_items(&input->args);
    input->guest.standard_input = (Bytes){0};
    valid = valid && (!redirected || redirect(&input->guest, redirected, error));
    text_list_free(&words);
    return valid;
}

void training_free(TrainingInput *input)
{
    text_list_free(&input->args);
}
