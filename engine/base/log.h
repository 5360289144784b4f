/* The log of the long-running programs: one line an event, on standard error. */
#pragma once

#include "base/error.h"

void log_event(const char *format, ...) PRINTF_LIKE(1);
