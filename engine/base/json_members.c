/* Splits a stored object into its members, without reading what is in them. */
#include <string.h>

#include "base/json.h"

#define SPACE " \t\r\n"

static const char *past_string(const char *quote)
{
    const char *at = quote + 1;
    while (*at && *at != '"')
        at += *at == '\\' && at[1] ? 2 : 1;
    return at + (*at != '\0');
}

/* The comma or the brace that follows the value at `at`. */
static const char *past_value(const char *at)
{
    for (size_t depth = 0; *at && (depth || (*at != ',' && *at != '}'));) {
        depth += *at == '{' || *at == '[';
        depth -= *at == '}' || *at == ']';
        at = *at == '"' ? past_string(at) : at + 1;
    }
    return at;
}

static cJSON *member_of(const char *key, Bytes value, const char *const *wanted)
{
    for (; *wanted; wanted++)
        if (strcmp(*wanted, key) == 0)
            return json_parse(value, JSON_DEFAULT_DEPTH, NULL);
    Buffer text = {0};
    buffer_append(&text, value.data, value.size);
    cJSON *raw = cJSON_CreateRaw(buffer_text(&text));
    buffer_free(&text);
    return raw;
}

cJSON *json_parse_members(const char *object, const char *const *wanted)
{
    cJSON *members = cJSON_CreateObject();
    for (const char *at = strchr(object, '"'); at; at = strchr(at, '"')) {
        const char *key_end = past_string(at), *value = key_end + strspn(key_end, SPACE ":");
        cJSON *key = cJSON_ParseWithLength(at, (size_t)(key_end - at));
        at = past_value(value);
        Bytes text = {(const uint8_t *)value, (size_t)(at - value)};
        if (key)
            cJSON_AddItemToObject(members, key->valuestring,
                                  member_of(key->valuestring, text, wanted));
        cJSON_Delete(key);
    }
    return members;
}
