#include "experiment/simplescalar.h"

#include <ctype.h>
#include <string.h>

#include "base/alloc.h"
#include "base/text.h"
#include "base/words.h"
#include "experiment/simplescalar_flags.h"

/* Word processors and PDFs turn spaces and hyphens into these. */
static size_t look_alike(const char *at, char *plain)
{
    *plain = *at == '\xc2' ? ' ' : '-';
    if (strncmp(at, "\xc2\xa0", 2) == 0)
        return 2;
    return strncmp(at, "\xe2\x80\x93", 3) == 0 || strncmp(at, "\xe2\x88\x92", 3) == 0 ? 3 : 0;
}

static bool split_flags(const char *text, TextList *words, Error *error)
{
    Buffer plain = {0};
    while (*text) {
        char replacement;
        size_t length = look_alike(text, &replacement);
        if (*text == '#') {
            text += strcspn(text, "\r\n");
        } else {
            buffer_append(&plain, length ? &replacement : text, 1);
            text += length ? length : 1;
        }
    }
    bool split = words_split(buffer_text(&plain), words, error);
    buffer_free(&plain);
    return split;
}

static bool is_flag(const char *word)
{
    return word[0] == '-' && !isdigit((unsigned char)word[1]);
}

static bool refuse_unknown(const char *word, Error *error)
{
    TextList names = {0};
    for (const Flag *flag = simplescalar_flags; flag->name; flag++)
        text_list_add(&names, flag->name);
    const char *nearest = text_nearest(word, text_list_items(&names));
    error_format(error, ERROR_INPUT, "", "sim-outorder has no flag %.60s. %s%s%s", word,
                 nearest ? "Did you mean " : "Remove it.", nearest ? nearest : "",
                 nearest ? "?" : "");
    text_list_free(&names);
    return false;
}

static bool check_names(const TextList *words, Error *error)
{
    /* A pasted command line starts with the simulator's own name. */
    size_t first = words->count && strstr(words->items[0], "sim-outorder");
    if (first < words->count && !is_flag(words->items[first]))
        return error_set(error, ERROR_INPUT,
                         "expected a flag such as -ruu:size, but found \"%.60s\"",
                         words->items[first]);
    for (size_t i = first; i < words->count; i++) {
        const Flag *flag = simplescalar_flags;
        while (flag->name && strcasecmp(flag->name, words->items[i]) != 0)
            flag++;
        if (!flag->name && is_flag(words->items[i]))
            return refuse_unknown(words->items[i], error);
    }
    return true;
}

/* Finds the values of `use->flag`. As in sim-outorder, its last appearance wins. */
static bool find_values(const TextList *words, Use *use)
{
    for (size_t i = words->count; i-- > 0;) {
        if (strcasecmp(words->items[i], use->flag->name) != 0)
            continue;
        use->values = &words->items[i + 1];
        while (use->values[use->count] && !is_flag(use->values[use->count]))
            use->count++;
        return true;
    }
    return false;
}

static bool apply_words(const TextList *words, Definition *definition, Error *error)
{
    for (const Flag *flag = simplescalar_flags; flag->name; flag++) {
        Use use = {.flag = flag, .definition = definition, .error = error};
        if (find_values(words, &use) && !flag_apply(&use))
            return false;
    }
    return true;
}

static char *join(const TextList *words)
{
    Buffer line = {0};
    for (size_t i = 0; i < words->count; i++) {
        buffer_append_text(&line, i ? " " : "");
        words_quote(words->items[i], &line);
    }
    char *text = alloc_text(buffer_text(&line));
    buffer_free(&line);
    return text;
}

bool simplescalar_apply(const char *text, Definition *definition, Error *error)
{
    Error cause;
    TextList words = {0};
    bool applied = split_flags(text, &words, &cause) && check_names(&words, &cause) &&
                   apply_words(&words, definition, &cause);
    free(definition->simplescalar);
    definition->simplescalar = join(&words);
    text_list_free(&words);
    return applied ||
           error_in_field(error, "config.simplescalar", "config.simplescalar: %s", cause.message);
}
