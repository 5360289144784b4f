#include "api/http/fields.h"

#include <microhttpd.h>
#include <string.h>

#include "base/alloc.h"
#include "base/text.h"

char *percent_decode(const char *encoded, Error *error)
{
    char *text = alloc_text(encoded);
    size_t size = MHD_http_unescape(text);
    if (text_is_valid((Bytes){(const uint8_t *)text, size}))
        return text;
    free(text);
    error_format(error, ERROR_INPUT, "", "'%s' holds a NUL, or is not UTF-8", encoded);
    return NULL;
}

bool fields_add(Fields *fields, const char *name, const char *value, Error *error)
{
    char *plain_name = percent_decode(name, error);
    char *plain_value = plain_name ? percent_decode(value ? value : "", error) : NULL;
    bool decoded = plain_value != NULL;
    if (decoded && (*plain_name || *plain_value)) {
        text_list_add(&fields->names, plain_name);
        text_list_add(&fields->values, plain_value);
    }
    free(plain_name);
    free(plain_value);
    return decoded;
}

bool fields_parse(Fields *fields, const char *form, Error *error)
{
    char *copy = alloc_text(form);
    for (char *plus = copy; (plus = strchr(plus, '+'));)
        *plus = ' ';
    bool parsed = true;
    for (char *rest = copy; parsed && rest;) {
        char *value = strsep(&rest, "&");
        const char *name = strsep(&value, "=");
        parsed = fields_add(fields, name, value, error);
    }
    free(copy);
    return parsed;
}

const char *fields_get(const Fields *fields, const char *name)
{
    for (size_t i = 0; i < fields->names.count; i++)
        if (strcmp(fields->names.items[i], name) == 0)
            return fields->values.items[i];
    return NULL;
}

void fields_free(Fields *fields)
{
    text_list_free(&fields->names);
    text_list_free(&fields->values);
}
