#include "base/json.h"

#include <inttypes.h>
#include <math.h>
#include <stdio.h>
#include <string.h>

#include "base/alloc.h"
#include "base/text.h"

/* From here on, cJSON prints a number with an exponent, and soon drops digits. */
#define FIRST_INEXACT_COUNT UINT64_C(1000000000000000)

char *json_print(const cJSON *value)
{
    return cJSON_PrintUnformatted(value);
}

char *json_print_indented(const cJSON *value)
{
    /* A tab inside a string is escaped, so each one here is cJSON's layout. */
    char *tabbed = cJSON_Print(value);
    Buffer spaced = {0};
    for (const char *at = tabbed; *at;) {
        size_t length = strcspn(at, "\t");
        buffer_append(&spaced, at, length);
        for (at += length; *at == '\t'; at++)
            buffer_append(&spaced, "  ", at[-1] == ':' ? 1 : 2);
    }
    free(tabbed);
    return (char *)spaced.data;
}

static cJSON *get_member(const cJSON *object, const char *key, size_t length)
{
    if (!object || !cJSON_IsObject(object))
        return NULL;
    for (cJSON *member = object->child; member; member = member->next)
        if (strncmp(member->string, key, length) == 0 && !member->string[length])
            return member;
    return NULL;
}

cJSON *json_get(const cJSON *object, const char *key)
{
    return get_member(object, key, strlen(key));
}

cJSON *json_get_path(const cJSON *object, const char *dotted_path)
{
    size_t length = strcspn(dotted_path, ".");
    cJSON *member = get_member(object, dotted_path, length);
    return dotted_path[length] ? json_get_path(member, dotted_path + length + 1) : member;
}

const char *json_get_text(const cJSON *object, const char *dotted_path)
{
    return cJSON_GetStringValue(json_get_path(object, dotted_path));
}

double json_get_number(const cJSON *object, const char *dotted_path)
{
    const cJSON *value = json_get_path(object, dotted_path);
    uint64_t count;
    if (json_as_count(value, &count))
        return (double)count;
    return cJSON_IsNumber(value) ? value->valuedouble : NAN;
}

cJSON *json_count(uint64_t count)
{
    if (count < FIRST_INEXACT_COUNT)
        return cJSON_CreateNumber((double)count);
    char digits[24];
    snprintf(digits, sizeof digits, "%" PRIu64, count);
    return cJSON_CreateRaw(digits);
}

bool json_as_count(const cJSON *value, uint64_t *count)
{
    if (cJSON_IsRaw(value)) {
        *count = strtoull(value->valuestring, NULL, 10);
        return value->valuestring[strspn(value->valuestring, "0123456789")] == '\0';
    }
    if (!cJSON_IsNumber(value) || !(value->valuedouble >= 0 && value->valuedouble < 0x1p64))
        return false;
    *count = (uint64_t)value->valuedouble;
    return (double)*count == value->valuedouble;
}

cJSON *json_number(double number)
{
    return isfinite(number) ? cJSON_CreateNumber(number) : cJSON_CreateNull();
}

cJSON *json_text(const char *text)
{
    if (!text)
        return cJSON_CreateNull();
    Buffer valid = {0};
    text_append_valid(&valid, bytes_of_text(text));
    cJSON *value = cJSON_CreateString(buffer_text(&valid));
    buffer_free(&valid);
    return value;
}

cJSON *json_set(cJSON *object, const char *key, cJSON *value)
{
    if (json_get(object, key))
        cJSON_ReplaceItemInObjectCaseSensitive(object, key, value);
    else
        cJSON_AddItemToObject(object, key, value);
    return value;
}

void json_set_count(cJSON *object, const char *key, uint64_t count)
{
    json_set(object, key, json_count(count));
}

void json_set_number(cJSON *object, const char *key, double number)
{
    json_set(object, key, json_number(number));
}

void json_set_text(cJSON *object, const char *key, const char *text)
{
    json_set(object, key, json_text(text));
}
