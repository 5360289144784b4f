/* JSON on top of cJSON: strict parsing, exact 64-bit counters, and null for what is not known.
 * Release a tree with cJSON_Delete and printed text with free(). */
#pragma once

#include <cjson/cJSON.h>

#include "base/buffer.h"

enum { JSON_DEFAULT_DEPTH = 32 };

/* Parses UTF-8 text that holds exactly one value. It refuses what cJSON would let through: trailing
 * text, invalid UTF-8, \u0000, duplicate keys, numbers out of range and nesting past `max_depth`.
 * Errors give the line and column. Whole numbers stay exact up to 2^64 - 1. */
cJSON *json_parse(Bytes text, unsigned max_depth, Error *error);

/* Like json_parse, for a file that a person wrote: it may also have a byte-order mark, be in UTF-16
 * or UTF-32, and hold comments (both of C's kinds, and #) and trailing commas. */
cJSON *json_parse_document(Bytes file, unsigned max_depth, Error *error);

/* For a valid object that is mostly passed on: only the members in `wanted`, a list that ends with
 * NULL, become trees. The others stay raw text, whose numbers cost nothing to read or print. */
cJSON *json_parse_members(const char *object, const char *const *wanted);

char *json_print(const cJSON *value); /* on one line */
char *json_print_indented(const cJSON *value);

/* These look up the exact key. `object` may be NULL or of any type; they then find nothing. */
cJSON *json_get(const cJSON *object, const char *key);
cJSON *json_get_path(const cJSON *object, const char *dotted_path);
const char *json_get_text(const cJSON *object, const char *dotted_path); /* or NULL */
double json_get_number(const cJSON *object, const char *dotted_path);    /* or NAN */

/* A counter is a cJSON number while that prints exactly, and raw digits from 10^15 on. */
cJSON *json_count(uint64_t count);
bool json_as_count(const cJSON *value, uint64_t *count);

/* Null unless `number` is finite. */
cJSON *json_number(double number);

/* Null if `text` is NULL. Bytes that are not UTF-8 become U+FFFD. */
cJSON *json_text(const char *text);

/* Each adds a member to `object`, or replaces it. json_set takes over `value` and returns it. */
cJSON *json_set(cJSON *object, const char *key, cJSON *value);
void json_set_count(cJSON *object, const char *key, uint64_t count);
void json_set_number(cJSON *object, const char *key, double number);
void json_set_text(cJSON *object, const char *key, const char *text);
