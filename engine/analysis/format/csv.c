#include "analysis/format/csv.h"

#include <stdlib.h>
#include <string.h>

void csv_append_text(Buffer *out, const char *text)
{
    const char *start = text + strspn(text, " ");
    bool like_formula = *start && strchr("=+-@\t\r\n", *start);
    if (!like_formula && !strpbrk(text, "\",;\t\r\n")) {
        buffer_printf(out, "%s,", text);
        return;
    }
    buffer_append_text(out, like_formula ? "\"'" : "\"");
    for (; *text; text++)
        buffer_append(out, *text == '"' ? "\"\"" : text, *text == '"' ? 2 : 1);
    buffer_append_text(out, "\",");
}

void csv_append_json(Buffer *out, const cJSON *value)
{
    if (!value || cJSON_IsNull(value) || cJSON_IsString(value)) {
        csv_append_text(out, cJSON_IsString(value) ? cJSON_GetStringValue(value) : "");
        return;
    }
    char *text = json_print(value);
    if (cJSON_IsNumber(value))
        buffer_printf(out, "%s,", text);
    else
        csv_append_text(out, text);
    free(text);
}

void csv_append_texts(Buffer *out, const cJSON *texts)
{
    Buffer cell = {0};
    for (const cJSON *text = texts ? texts->child : NULL; text; text = text->next) {
        if (text->string)
            buffer_printf(&cell, "%s%s=%s", cell.size ? ", " : "", text->string, text->valuestring);
        else
            buffer_printf(&cell, "%s%s", cell.size ? " " : "", text->valuestring);
    }
    csv_append_text(out, buffer_text(&cell));
    buffer_free(&cell);
}

void csv_end_row(Buffer *out)
{
    out->size--;
    buffer_append_text(out, "\r\n");
}
