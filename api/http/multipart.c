#include "api/http/multipart.h"

#include <string.h>
#include <strings.h>

#include "base/alloc.h"
#include "base/text.h"

#define NEWLINE "\r\n"
#define BLANK_LINE NEWLINE NEWLINE
#define DISPOSITION NEWLINE "content-disposition:"

enum { LONGEST_HEADERS = 16384, LONGEST_BOUNDARY = 200 };

/* Reads a token or a quoted string. Browsers and curl write a quote in a name as %22, and older
 * clients as \". */
static const char *read_value(const char *text, Buffer *value)
{
    if (*text != '"') {
        size_t length = strcspn(text, "; \t\r");
        buffer_append(value, text, length);
        return text + length;
    }
    for (text++; *text && *text != '"' && *text != '\r'; text++) {
        bool is_quote = strncmp(text, "%22", 3) == 0;
        if (is_quote)
            text += 2;
        else if (*text == '\\' && (text[1] == '"' || text[1] == '\\'))
            text++;
        buffer_append(value, is_quote ? "\"" : text, 1);
    }
    return text;
}

/* The value of `; name=value` in one line of a header, or NULL. The caller frees it. */
static char *header_parameter(const char *text, const char *name)
{
    char *found = NULL;
    Buffer value = {0};
    while (!found && *(text += strcspn(text, ";\r")) == ';') {
        text += 1 + strspn(text + 1, " \t");
        size_t length = strcspn(text, "=;\r");
        if (text[length] != '=')
            continue;
        bool wanted = length == strlen(name) && strncasecmp(text, name, length) == 0;
        buffer_clear(&value);
        text = read_value(text + length + 1, &value);
        found = wanted ? alloc_text(buffer_text(&value)) : NULL;
    }
    buffer_free(&value);
    return found;
}

bool multipart_start(Multipart *form, const char *content_type, size_t most_parts, Error *error)
{
    *form = (Multipart){.most_parts = most_parts};
    char *boundary = header_parameter(content_type, "boundary");
    if (boundary && *boundary && strlen(boundary) <= LONGEST_BOUNDARY)
        form->delimiter = alloc_format(NEWLINE "--%s", boundary);
    free(boundary);
    /* The first boundary may open the body, with no line before it. */
    buffer_append_text(&form->window, NEWLINE);
    return form->delimiter || error_set(error, ERROR_INPUT,
                                        "the form's Content-Type has no usable boundary: let the "
                                        "client set that header, as curl -F does");
}

static void advance(Bytes *rest, size_t size)
{
    rest->data += size;
    rest->size -= size;
}

static void scan_contents(Multipart *form, Bytes *rest)
{
    size_t length = strlen(form->delimiter);
    const uint8_t *delimiter = memmem(rest->data, rest->size, form->delimiter, length);
    if (!delimiter) {
        advance(rest, rest->size > length ? rest->size - length : 0);
        return;
    }
    advance(rest, (size_t)(delimiter - rest->data));
    if (form->count) {
        Part *part = &form->parts[form->count - 1];
        uint64_t end = form->taken - rest->size;
        part->size = end > part->start ? end - part->start : 0;
    }
    advance(rest, length);
    form->state = MULTIPART_HEADERS;
}

static bool add_part(Multipart *form, Bytes headers, uint64_t start, Error *error)
{
    if (form->count == form->most_parts)
        return error_set(error, ERROR_LIMIT,
                         "the form has more than %zu parts, which is over the limit input_files",
                         form->most_parts);
    if (!text_is_valid(headers))
        return error_set(error, ERROR_INPUT, "the name or file name of part %zu is not UTF-8",
                         form->count + 1);
    char *text = alloc_format("%.*s", (int)headers.size, (const char *)headers.data);
    const char *line = strcasestr(text, DISPOSITION);
    char *name = line ? header_parameter(line + strlen(DISPOSITION), "name") : NULL;
    char *filename = line ? header_parameter(line + strlen(DISPOSITION), "filename") : NULL;
    free(text);

    form->parts = alloc_grow(form->parts, &form->capacity, form->count + 1, sizeof(Part));
    form->parts[form->count++] = (Part){name, filename, start, 0};
    return (name && *name) ||
           error_set(error, ERROR_INPUT, "part %zu of the form has no name", form->count);
}

static bool scan_headers(Multipart *form, Bytes *rest, Error *error)
{
    if (rest->size >= 2 && memcmp(rest->data, "--", 2) == 0) {
        form->state = MULTIPART_ENDED;
        return true;
    }
    size_t reach = rest->size < LONGEST_HEADERS ? rest->size : LONGEST_HEADERS;
    const uint8_t *end = memmem(rest->data, reach, BLANK_LINE, strlen(BLANK_LINE));
    if (!end)
        return reach < LONGEST_HEADERS ||
               error_set(error, ERROR_INPUT, "the headers of part %zu are over %d bytes long",
                         form->count + 1, LONGEST_HEADERS);
    Bytes headers = {rest->data, (size_t)(end - rest->data)};
    /* The last line end stays, since a part without contents may share it with its delimiter. */
    advance(rest, headers.size + strlen(NEWLINE));
    form->state = MULTIPART_CONTENTS;
    return add_part(form, headers, form->taken - rest->size + strlen(NEWLINE), error);
}

bool multipart_feed(Multipart *form, Bytes bytes, Error *error)
{
    if (form->state == MULTIPART_ENDED)
        return true;
    buffer_append(&form->window, bytes.data, bytes.size);
    form->taken += bytes.size;
    Bytes rest = buffer_bytes(&form->window);
    for (size_t before = SIZE_MAX; rest.size < before && form->state != MULTIPART_ENDED;) {
        before = rest.size;
        if (form->state == MULTIPART_CONTENTS)
            scan_contents(form, &rest);
        else if (!scan_headers(form, &rest, error))
            return false;
    }
    memmove(form->window.data, rest.data, rest.size);
    form->window.size = rest.size;
    return true;
}

bool multipart_finish(const Multipart *form, Error *error)
{
    if (form->state == MULTIPART_ENDED)
        return true;
    if (!form->count)
        return error_set(error, ERROR_INPUT,
                         "the form has no part that begins with the boundary in its Content-Type");
    return error_set(error, ERROR_INPUT, "the form is cut short in or after its part '%s'",
                     form->parts[form->count - 1].name);
}

void multipart_free(Multipart *form)
{
    for (size_t i = 0; i < form->count; i++) {
        free(form->parts[i].name);
        free(form->parts[i].filename);
    }
    free(form->parts);
    free(form->delimiter);
    buffer_free(&form->window);
    *form = (Multipart){0};
}
