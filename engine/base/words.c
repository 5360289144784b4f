#include "base/words.h"

#include <ctype.h>
#include <string.h>

/* Within double quotes a backslash escapes only what would be special there. */
static bool escapes(const char *at, char quote)
{
    if (at[0] != '\\' || !at[1] || quote == '\'')
        return false;
    return !quote || strchr("\"\\$`\n", at[1]);
}

/* Reads the word at `*cursor` and returns the quote that it left open, or 0. */
static char read_word(const char **cursor, Buffer *word)
{
    const char *at = *cursor;
    char quote = 0;
    for (; *at && (quote || !isspace((unsigned char)*at)); at++) {
        if (escapes(at, quote)) {
            if (*++at != '\n')
                buffer_append(word, at, 1);
        } else if (*at == quote) {
            quote = 0;
        } else if (!quote && (*at == '\'' || *at == '"')) {
            quote = *at;
        } else {
            buffer_append(word, at, 1);
        }
    }
    *cursor = at;
    return quote;
}

static const char *skip_blanks(const char *at)
{
    while (isspace((unsigned char)*at) || (at[0] == '\\' && at[1] == '\n'))
        at++;
    return at;
}

bool words_split(const char *line, TextList *words, Error *error)
{
    Buffer word = {0};
    char open_quote = 0;
    for (line = skip_blanks(line); *line; line = skip_blanks(line)) {
        buffer_clear(&word);
        open_quote = read_word(&line, &word);
        if (!open_quote)
            text_list_add(words, buffer_text(&word));
    }
    buffer_free(&word);
    if (open_quote)
        return error_set(error, ERROR_INPUT,
                         "a %c quote is never closed; close it, or put a backslash before it",
                         open_quote);
    return true;
}

void words_quote(const char *word, Buffer *out)
{
    if (!*word)
        buffer_append_text(out, "''");
    for (; *word; word++) {
        if (isspace((unsigned char)*word) || strchr("\"\\", *word))
            buffer_printf(out, "'%c'", *word);
        else if (*word == '\'')
            buffer_append_text(out, "\\'");
        else
            buffer_append(out, word, 1);
    }
}
