#include "base/json_texts.h"

cJSON *json_of_texts(const char *const *texts)
{
    cJSON *array = cJSON_CreateArray();
    for (; *texts; texts++)
        cJSON_AddItemToArray(array, json_text(*texts));
    return array;
}

cJSON *json_of_map(const TextMap *map)
{
    cJSON *object = cJSON_CreateObject();
    for (size_t i = 0; i < map->count; i++)
        cJSON_AddItemToObject(object, map->entries[i].key, json_text(map->entries[i].value));
    return object;
}
