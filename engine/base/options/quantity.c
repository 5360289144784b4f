#include "base/options/quantity.h"

#include <ctype.h>
#include <inttypes.h>
#include <math.h>
#include <stdio.h>
#include <string.h>

#include "base/alloc.h"
#include "base/text.h"

#define DIGITS "0123456789"

static const char prefixes[] = "KMGT";

/* digits * 10^exponent, kept apart so that whole numbers stay exact. */
typedef struct {
    bool negative;
    unsigned __int128 digits;
    int exponent;
    bool could_be_thousands; /* as in 1.000 */
    char suffix[8];
} Decimal;

static bool refuse(Error *error, const char *text, const char *cause)
{
    return error_set(error, ERROR_INPUT, "\"%.60s\" %s", text, cause);
}

/* The length of a separator of thousands at `at`, or 0. One comma alone could be a decimal one. */
static size_t separator_length(const char *at, const char *text)
{
    static const char *const separators[] = {" ", "'", "\xc2\xa0", "\xe2\x80\xaf", ","};
    if (at[0] == '_')
        return isdigit((unsigned char)at[1]) != 0;
    if (at[0] == ',' && strchr(text, ',') == strrchr(text, ','))
        return 0;
    for (size_t i = 0; i < COUNT_OF(separators); i++) {
        size_t length = strlen(separators[i]);
        if (strncmp(at, separators[i], length) == 0 && strspn(at + length, DIGITS) == 3)
            return length;
    }
    return 0;
}

/* Digits past the 24th only scale the number: no count has that many, and no double keeps them. */
static void add_digit(Decimal *decimal, char digit)
{
    if (decimal->digits < (unsigned __int128)1 << 80)
        decimal->digits = 10 * decimal->digits + (unsigned)(digit - '0');
    else
        decimal->exponent++;
}

static const char *read_exponent(const char *at, Decimal *decimal)
{
    if (tolower((unsigned char)at[0]) != 'e')
        return at;
    if (!isdigit((unsigned char)at[at[1] == '-' || at[1] == '+' ? 2 : 1]))
        return at;
    char *end;
    long exponent = strtol(at + 1, &end, 10);
    decimal->exponent += exponent > 9999 ? 9999 : exponent < -9999 ? -9999 : (int)exponent;
    decimal->could_be_thousands = false;
    return end;
}

static const char *read_digits(const char *text, Decimal *decimal)
{
    const char *at = text;
    if (strncasecmp(at, "0x", 2) == 0 && isxdigit((unsigned char)at[2])) {
        if (strspn(at + 2, DIGITS "abcdefABCDEF") > 16)
            decimal->exponent = 20;
        decimal->digits = strtoull(text, (char **)&at, 16);
        return at;
    }
    while (isdigit((unsigned char)*at)) {
        add_digit(decimal, *at++);
        at += separator_length(at, text);
    }
    if (*at == '.') {
        decimal->could_be_thousands = decimal->digits && strspn(at + 1, DIGITS) == 3;
        for (at++; isdigit((unsigned char)*at); decimal->exponent--)
            add_digit(decimal, *at++);
    }
    return read_exponent(at, decimal);
}

static bool read_trimmed(const char *text, Decimal *decimal, Error *error)
{
    *decimal = (Decimal){.negative = text[0] == '-'};
    const char *at = text + (text[0] == '-' || text[0] == '+');
    if (!isdigit((unsigned char)at[at[0] == '.']))
        return refuse(error, text, "is not a number");
    at = read_digits(at, decimal);
    if (*at == ',')
        return refuse(error, text,
                      "is ambiguous: write a fraction with a point, and thousands with no comma");

    char *suffix = text_trim(at);
    snprintf(decimal->suffix, sizeof decimal->suffix, "%s", suffix);
    free(suffix);
    return true;
}

static bool read_decimal(const char *text, Decimal *decimal, Error *error)
{
    char *trimmed = text_trim(text);
    bool read = read_trimmed(trimmed, decimal, error);
    free(trimmed);
    return read;
}

/* Scales by the K, M, G or T that the suffix may start with, and returns the rest of it. */
static const char *apply_prefix(Decimal *decimal, bool always_binary)
{
    const char *suffix = decimal->suffix;
    const char *prefix = suffix[0] ? strchr(prefixes, toupper((unsigned char)suffix[0])) : NULL;
    if (!prefix)
        return suffix;
    int power = (int)(prefix - prefixes) + 1;
    bool marked_binary = tolower((unsigned char)suffix[1]) == 'i';
    if (always_binary || marked_binary)
        decimal->digits <<= 10 * power;
    else
        decimal->exponent += 3 * power;
    decimal->could_be_thousands = false;
    return suffix + 1 + marked_binary;
}

static bool to_whole(Decimal decimal, const char *text, uint64_t *whole, Error *error)
{
    if (decimal.negative && decimal.digits)
        return refuse(error, text, "is negative");
    if (decimal.could_be_thousands)
        return refuse(error, text, "is ambiguous: write a whole number with no point");
    for (; decimal.exponent < 0; decimal.exponent++) {
        if (decimal.digits % 10)
            return refuse(error, text, "is not a whole number");
        decimal.digits /= 10;
    }
    for (; decimal.exponent > 0 && decimal.digits <= UINT64_MAX; decimal.exponent--)
        decimal.digits *= 10;
    if (decimal.digits > UINT64_MAX)
        return refuse(error, text, "is too large");
    *whole = (uint64_t)decimal.digits;
    return true;
}

bool quantity_parse_count(const char *text, uint64_t *count, Error *error)
{
    Decimal decimal;
    if (!read_decimal(text, &decimal, error))
        return false;
    if (*apply_prefix(&decimal, false))
        return refuse(error, text, "is not a count; write one such as 5000, 5K, 2.5M or 1G");
    return to_whole(decimal, text, count, error);
}

bool quantity_parse_size(const char *text, uint64_t *bytes, Error *error)
{
    Decimal decimal;
    if (!read_decimal(text, &decimal, error))
        return false;
    const char *unit = apply_prefix(&decimal, true);
    if (strncasecmp(unit, "bytes", strlen(unit)) != 0)
        return refuse(error, text, "is not a size; write one such as 64, 32KB or 2MB");
    return to_whole(decimal, text, bytes, error);
}

bool quantity_parse_number(const char *text, double *number, Error *error)
{
    Decimal decimal;
    if (!read_decimal(text, &decimal, error))
        return false;
    if (strcmp(decimal.suffix, "%") == 0)
        decimal.exponent -= 2;
    else if (decimal.suffix[0])
        return refuse(error, text, "is not a number; write one such as 0.03 or 3%");

    /* strtod rounds once, so "99.7%" is the very double that 0.997 is. */
    const uint64_t split = UINT64_C(1000000000000000000);
    char plain[64];
    snprintf(plain, sizeof plain, "%s%" PRIu64 "%018" PRIu64 "e%d", decimal.negative ? "-" : "",
             (uint64_t)(decimal.digits / split), (uint64_t)(decimal.digits % split),
             decimal.exponent);
    *number = strtod(plain, NULL);
    return isfinite(*number) || refuse(error, text, "is too large");
}

bool quantity_parse_decimal(const char *text, double *number, Error *error)
{
    char *pointed = alloc_text(text), *comma = strchr(pointed, ',');
    if (comma)
        *comma = '.';
    bool read = quantity_parse_number(pointed, number, error);
    free(pointed);
    return read;
}

/* 0 for no unit of time. A capital M alone is a million. */
static double seconds_in(const char *unit, size_t length)
{
    static const struct {
        const char *name;
        double seconds;
    } units[] = {{"seconds", 1},  {"secs", 1},      {"minutes", 60},
                 {"mins", 60},    {"hours", 3600},  {"hrs", 3600},
                 {"days", 86400}, {"msecs", 0.001}, {"milliseconds", 0.001}};
    for (size_t i = 0; i < COUNT_OF(units) && !(length == 1 && *unit == 'M'); i++)
        if (strncasecmp(unit, units[i].name, length) == 0)
            return units[i].seconds;
    return 0;
}

bool quantity_parse_seconds(const char *text, double *seconds, Error *error)
{
    static const char letters[] = "abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ";
    Error cause;
    if (quantity_parse_number(text, seconds, &cause))
        return true;
    if (strchr(text, ','))
        return error_set(error, ERROR_INPUT, "%s", cause.message);
    *seconds = 0;
    const char *at = text;
    do {
        size_t digits = strcspn(at, letters), length = strspn(at + digits, letters);
        char *number = alloc_format("%.*s", (int)digits, at);
        double count, unit = length ? seconds_in(at + digits, length) : 0;
        bool read = unit && quantity_parse_number(number, &count, NULL);
        free(number);
        if (!read)
            return refuse(error, text, "is not a time; write one such as 90, 90s, 5m or 1h30m");
        *seconds += count * unit;
        at += digits + length;
    } while (at[strspn(at, " \t\r\n")]);
    return true;
}

static QuantityText format_exact(uint64_t value, unsigned base, const char *unit)
{
    size_t power = 0;
    for (; value && value % base == 0 && power < strlen(prefixes); power++)
        value /= base;
    QuantityText out;
    if (power)
        snprintf(out.text, sizeof out.text, "%" PRIu64 "%c%s", value, prefixes[power - 1], unit);
    else
        snprintf(out.text, sizeof out.text, "%" PRIu64, value);
    return out;
}

QuantityText quantity_format_count(uint64_t count)
{
    return format_exact(count, 1000, "");
}

QuantityText quantity_format_size(uint64_t bytes)
{
    return format_exact(bytes, 1024, "B");
}

QuantityText quantity_format_rounded(double count)
{
    size_t power = 0;
    for (; count >= 999.5 && power < strlen(prefixes); power++)
        count /= 1000;
    QuantityText out;
    snprintf(out.text, sizeof out.text, "%.3g%.1s", count, power ? &prefixes[power - 1] : "");
    return out;
}
