/* The log of the long-running programs: one line an event, on standard error. It is text on a
 * terminal and JSON elsewhere, unless $AXPSIM_LOG_FORMAT says which; $AXPSIM_LOG_LEVEL is the least
 * level that is written. */
#pragma once

#include <stddef.h>

#include "base/error.h"

/* How a token's secret begins. What follows it is masked, wherever a user has put it. */
#define SECRET_PREFIX "axp_"

typedef enum { LEVEL_DEBUG, LEVEL_INFO, LEVEL_WARNING, LEVEL_ERROR } LogLevel;

typedef struct {
    const char *name;
    bool is_number;
    const char *text; /* a field whose text is NULL is left out */
    double number;
} LogField;

#define LOG_TEXT(name, value) ((LogField){(name), .text = (value)})
#define LOG_NUMBER(name, value) ((LogField){(name), .is_number = true, .number = (double)(value)})

/* LOG(LEVEL_INFO, "job ended", LOG_NUMBER("experiment", id), LOG_TEXT("status", status)) */
#define LOG(level, message, ...) log_fields(level, message, (const LogField[]){__VA_ARGS__, {0}})

/* The fields end with one that has no name. A line below LEVEL_WARNING is dropped, and counted in
 * the next, rather than wait for a reader that has fallen behind. */
void log_fields(LogLevel level, const char *message, const LogField *fields);

/* A warning that has only a message. */
void log_event(const char *format, ...) PRINTF_LIKE(1);

/* Refuses a value of the two variables that means nothing; the log itself would ignore it. */
bool log_check_settings(Error *error);
