#include "base/error.h"

#include <stdarg.h>
#include <stdio.h>
#include <string.h>

/* Copies what fits of `text`, never ending inside a UTF-8 character. */
static void copy_whole_characters(char *to, size_t capacity, const char *text)
{
    size_t length = strlen(text);
    if (length >= capacity) {
        length = capacity - 1;
        while (length > 0 && ((unsigned char)text[length] & 0xc0) == 0x80)
            length--;
    }
    memmove(to, text, length);
    to[length] = '\0';
}

void error_format(Error *error, ErrorKind kind, const char *field, const char *format, ...)
{
    if (!error)
        return;
    char message[sizeof error->message + 1];
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(message, sizeof message, format, arguments);
    va_end(arguments);

    error->kind = kind;
    copy_whole_characters(error->field, sizeof error->field, field);
    copy_whole_characters(error->message, sizeof error->message, message);
}
