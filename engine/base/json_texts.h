/* Lists and maps of texts as JSON, which the caller owns. */
#pragma once

#include "base/json.h"
#include "base/text_list.h"

cJSON *json_of_texts(const char *const *texts); /* NULL-terminated */
cJSON *json_of_map(const TextMap *map);
