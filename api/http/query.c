#include "api/http/query.h"

#include "base/options/option_row.h"
#include "base/text.h"

bool query_choice(const Fields *query, const char *name, const char *const *choices, int *choice,
                  Error *error)
{
    const char *text = fields_get(query, name);
    if (!text)
        return true;
    for (int i = 0; choices[i]; i++) {
        if (text_same_name(text, choices[i])) {
            *choice = i;
            return true;
        }
    }
    Buffer advice = {0};
    text_suggest(&advice, text, choices);
    error_format(error, ERROR_INPUT, name, "there is no %s '%s'. %s", name, text,
                 buffer_text(&advice));
    buffer_free(&advice);
    return false;
}

bool query_flag(const Fields *query, const char *name, bool *flag, Error *error)
{
    static const Option row = {.name = "flag", .width = sizeof(bool), .type = OPTION_FLAG};
    const char *text = fields_get(query, name);
    return !text || option_parse(&row, flag, *text ? text : "true", error) ||
           error_in_field(error, name, "%s: %s", name, error->message);
}

bool query_positive(const Fields *query, const char *name, int64_t *number, Error *error)
{
    const char *text = fields_get(query, name);
    uint64_t count;
    if (!text)
        return true;
    if (!quantity_parse_count(text, &count, NULL) || !count || count > INT64_MAX)
        return error_in_field(error, name, "%s must be a whole number from 1 up, not '%s'", name,
                              text);
    *number = (int64_t)count;
    return true;
}
