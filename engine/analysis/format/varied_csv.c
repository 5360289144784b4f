#include "analysis/format/varied_csv.h"

#include "analysis/format/csv.h"
#include "base/alloc.h"
#include "base/options/option_row.h"
#include "experiment/draft.h"

void varied_csv_append_heading(Buffer *out, const cJSON *fields)
{
    for (const cJSON *field = fields->child; field; field = field->next) {
        char *name = option_path("vary", field->valuestring);
        csv_append_text(out, name);
        free(name);
    }
}

/* NULL unless the text is a quantity for that field. */
static cJSON *quantity_of(const char *path, const char *text)
{
    const Option *row = text ? draft_option(path) : NULL;
    if (row && row->type == OPTION_GROUP)
        row = option_at(row->members);
    if (!row ||
        (row->type != OPTION_COUNT && row->type != OPTION_SIZE && row->type != OPTION_NUMBER))
        return NULL;
    union {
        uint64_t whole;
        double number;
    } field = {0};
    Error error;
    return option_parse(row, &field, text, &error) ? option_to_json(row, &field) : NULL;
}

void varied_csv_append_values(Buffer *out, const cJSON *fields, const cJSON *varied,
                              const cJSON *file_names)
{
    for (const cJSON *field = fields->child; field; field = field->next) {
        const char *path = field->valuestring;
        const cJSON *value = json_get(varied, path), *name = json_get(file_names, path);
        cJSON *quantity = quantity_of(path, cJSON_GetStringValue(value));
        if (cJSON_IsRaw(quantity))
            buffer_printf(out, "%s,", quantity->valuestring);
        else
            csv_append_json(out, quantity ? quantity : name && value ? name : value);
        cJSON_Delete(quantity);
    }
}
