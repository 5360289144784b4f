/* Parses numbers as users type them: 1e9, 1_000_000, 2.5G, 64 KiB, 0x40, 3%. Messages name the text
 * and the cause; the caller adds the field. */
#pragma once

#include <stdint.h>

#include "base/error.h"

/* K, M, G and T are powers of 1000. The value must be whole. */
bool quantity_parse_count(const char *text, uint64_t *count, Error *error);

/* K, KB and KiB are all 1024 bytes, and so on. The value must be whole. */
bool quantity_parse_size(const char *text, uint64_t *bytes, Error *error);

/* A finite number, or a percentage. */
bool quantity_parse_number(const char *text, double *number, Error *error);

/* Likewise, where a comma can only be a decimal one. */
bool quantity_parse_decimal(const char *text, double *number, Error *error);

/* A time such as 90, 90s, 5m, 1.5 hours or 1h30m. */
bool quantity_parse_seconds(const char *text, double *seconds, Error *error);

typedef struct {
    char text[32];
} QuantityText;

/* Exact, with the largest suffix that divides the value: "50M", "64KB". */
QuantityText quantity_format_count(uint64_t count);
QuantityText quantity_format_size(uint64_t bytes);

/* Rounded to three digits, for display: "10.4G". */
QuantityText quantity_format_rounded(double count);
