/* Splits a command line into words as a POSIX shell would, with quotes and backslashes, but with no
 * expansion: '$', '*', '~' and '#' are ordinary characters. */
#pragma once

#include "base/buffer.h"
#include "base/text_list.h"

/* Adds the words of `line` to `words`. It fails on a quote that is never closed. */
bool words_split(const char *line, TextList *words, Error *error);

/* Appends `word` in a form that words_split reads back as that one word. */
void words_quote(const char *word, Buffer *out);
