/* Lists and maps of strings, which own copies of what they are given. Zeroed, they are empty. */
#pragma once

#include <stdbool.h>
#include <stddef.h>

#include "base/error.h"

typedef struct {
    char **items; /* NULL-terminated once anything has been added */
    size_t count, capacity;
} TextList;

void text_list_add(TextList *list, const char *text);
void text_list_printf(TextList *list, const char *format, ...) PRINTF_LIKE(2);
void text_list_drop_last(TextList *list); /* of a list that is not empty */
void text_list_free(TextList *list);

/* The items, NULL-terminated even when there are none. */
const char *const *text_list_items(const TextList *list);

typedef struct {
    char *key, *value;
} TextEntry;

typedef struct {
    TextEntry *entries; /* in byte order of their keys */
    size_t count, capacity;
} TextMap;

void text_map_set(TextMap *map, const char *key, const char *value);
const char *text_map_get(const TextMap *map, const char *key); /* NULL if it is absent */

/* For a map that only this fills: numbers the keys from 0, as they first come. */
size_t text_map_number(TextMap *map, const char *key);

void text_map_free(TextMap *map);
