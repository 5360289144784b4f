/* Errors that travel back to the caller with a message fit for the user. The caller owns the
 * Error; a function that fails fills it in and returns false or NULL. */
#pragma once

#include <stdbool.h>

typedef enum {
    ERROR_NONE,
    ERROR_INPUT,     /* the user's definition or files are wrong */
    ERROR_LIMIT,     /* a configured limit was reached */
    ERROR_GUEST,     /* the simulated program faulted */
    ERROR_CANCELLED, /* the owner of the work asked for it to stop */
    ERROR_SYSTEM,    /* the host or the database failed; trying again may work */
} ErrorKind;

typedef struct {
    ErrorKind kind;
    char field[128]; /* dotted path of the field at fault, or empty */
    char message[768];
} Error;

#define PRINTF_LIKE(format_index) __attribute__((format(printf, format_index, (format_index) + 1)))

/* Fills in `error`, unless it is NULL. The text is cut to fit, and made valid UTF-8.
 * The arguments may point into `error` itself, to add context to its message. */
void error_format(Error *error, ErrorKind kind, const char *field, const char *format, ...)
    PRINTF_LIKE(4);

static inline bool error_raised(void)
{
    return false;
}

/* Both give false, for `return error_set(...)`. They are macros so that analysers see that. */
#define error_set(error, kind, ...) (error_format(error, kind, "", __VA_ARGS__), error_raised())
#define error_in_field(error, field, ...) \
    (error_format(error, ERROR_INPUT, field, __VA_ARGS__), error_raised())
