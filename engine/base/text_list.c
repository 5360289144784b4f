#include "base/text_list.h"

#include <stdarg.h>
#include <stdio.h>
#include <string.h>

#include "base/alloc.h"

void text_list_add(TextList *list, const char *text)
{
    list->items = alloc_grow(list->items, &list->capacity, list->count + 2, sizeof *list->items);
    list->items[list->count++] = alloc_text(text);
    list->items[list->count] = NULL;
}

void text_list_printf(TextList *list, const char *format, ...)
{
    va_list measuring;
    va_list writing;
    va_start(measuring, format);
    va_copy(writing, measuring);
    size_t size = (size_t)vsnprintf(NULL, 0, format, measuring) + 1;
    char *text = alloc_zeroed(size, 1);
    vsnprintf(text, size, format, writing);
    va_end(writing);
    va_end(measuring);

    text_list_add(list, text);
    free(text);
}

void text_list_drop_last(TextList *list)
{
    free(list->items[--list->count]);
    list->items[list->count] = NULL;
}

void text_list_free(TextList *list)
{
    for (size_t i = 0; i < list->count; i++)
        free(list->items[i]);
    free(list->items);
    *list = (TextList){0};
}

const char *const *text_list_items(const TextList *list)
{
    static const char *const none[] = {NULL};
    return list->items ? (const char *const *)list->items : none;
}

/* The index of the first entry whose key is not before `key`. */
static size_t place_of(const TextMap *map, const char *key)
{
    size_t low = 0;
    size_t high = map->count;
    while (low < high) {
        size_t middle = low + (high - low) / 2;
        if (strcmp(map->entries[middle].key, key) < 0)
            low = middle + 1;
        else
            high = middle;
    }
    return low;
}

static bool holds_at(const TextMap *map, size_t place, const char *key)
{
    return place < map->count && strcmp(map->entries[place].key, key) == 0;
}

void text_map_set(TextMap *map, const char *key, const char *value)
{
    size_t place = place_of(map, key);
    char *copy = alloc_text(value);
    if (holds_at(map, place, key)) {
        free(map->entries[place].value);
        map->entries[place].value = copy;
        return;
    }
    map->entries = alloc_grow(map->entries, &map->capacity, map->count + 1, sizeof(TextEntry));
    memmove(&map->entries[place + 1], &map->entries[place],
            (map->count++ - place) * sizeof(TextEntry));
    map->entries[place] = (TextEntry){alloc_text(key), copy};
}

const char *text_map_get(const TextMap *map, const char *key)
{
    size_t place = place_of(map, key);
    return holds_at(map, place, key) ? map->entries[place].value : NULL;
}

size_t text_map_number(TextMap *map, const char *key)
{
    if (!text_map_get(map, key)) {
        char *number = alloc_format("%zu", map->count);
        text_map_set(map, key, number);
        free(number);
    }
    return strtoull(text_map_get(map, key), NULL, 10);
}

void text_map_free(TextMap *map)
{
    for (size_t i = 0; i < map->count; i++) {
        free(map->entries[i].key);
        free(map->entries[i].value);
    }
    free(map->entries);
    *map = (TextMap){0};
}
