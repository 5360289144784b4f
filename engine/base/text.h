/* Text from users: encodings, letter case and spelling. */
#pragma once

#include "base/buffer.h"

/* The length of the valid UTF-8 character that `text` starts with, or 0. */
size_t text_character_length(Bytes text);

/* Whether `text` is UTF-8 without a NUL, and so fit for JSON and the database. */
bool text_is_valid(Bytes text);

/* Appends `text`, with U+FFFD for each byte that is not part of a valid character. */
void text_append_valid(Buffer *out, Bytes text);

/* Whether `text` starts with the byte-order mark of UTF-8 or UTF-16. */
bool text_has_mark(Bytes text);

/* Appends a text file as UTF-8 with '\n' for every line ending. It reads UTF-16 and UTF-32 and
 * drops a byte-order mark. Bytes of a legacy code page pass unchanged, so that a comment may hold
 * them. */
bool text_decode(Bytes file, Buffer *out, Error *error);

/* Cuts the next line off a decoded table, in place, and leaves `*rest` NULL after the last. It
 * drops a comment, a Markdown fence and DOS's end of file, and makes no-break spaces plain. */
char *text_take_table_line(char **rest);

/* `text` without the white space, no-break spaces included, at its two ends. The caller frees it.
 */
char *text_trim(const char *text);

/* Whether two names are the same but for letter case, white space around them, and '-' or ' ' in
 * place of '_'. */
bool text_same_name(const char *a, const char *b);

/* The one of the NULL-terminated `names` that `name` is likely a misspelling of, or NULL. */
const char *text_nearest(const char *name, const char *const *names);

/* Appends "Did you mean ...?" if one of `names` is near `name`, and otherwise a list of them. */
void text_suggest(Buffer *out, const char *name, const char *const *names);
