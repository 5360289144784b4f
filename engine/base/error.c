#include "base/error.h"

#include <stdarg.h>
#include <stdio.h>
#include <string.h>

#include "base/text.h"

/* Copies what fits of `text`, as valid UTF-8: any other byte becomes a question mark. */
static void copy_valid_characters(char *to, size_t capacity, const char *text)
{
    size_t size = strlen(text), used = 0;
    while (used < size) {
        size_t length = text_character_length((Bytes){(const uint8_t *)text + used, size - used});
        if (used + (length ? length : 1) >= capacity)
            break;
        memmove(to + used, length ? text + used : "?", length ? length : 1);
        used += length ? length : 1;
    }
    to[used] = '\0';
}

void error_format(Error *error, ErrorKind kind, const char *field, const char *format, ...)
{
    if (!error)
        return;
    char message[sizeof error->message + 4];
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(message, sizeof message, format, arguments);
    va_end(arguments);

    error->kind = kind;
    copy_valid_characters(error->field, sizeof error->field, field);
    copy_valid_characters(error->message, sizeof error->message, message);
}
