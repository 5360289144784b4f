/* Strict parsing in three steps: a scan of the tokens refuses what cJSON would let through and
 * blanks out what it does not know; cJSON builds the tree; a walk checks keys and numbers. */
#include "base/json.h"

#include <ctype.h>
#include <errno.h>
#include <math.h>
#include <string.h>

#include "base/alloc.h"
#include "base/text.h"
#include "base/text_list.h"

#define DIGITS "0123456789"

typedef struct {
    const char *text; /* NUL-terminated */
    const char *at, *end;
    bool lenient;
    unsigned depth, max_depth;
    Buffer clean;     /* what cJSON gets, with the same lines */
    TextList numbers; /* as they were written, in order */
    size_t numbers_walked;
    size_t trailing_comma; /* its place in `clean`, while it follows a value and nothing follows */
    char last_token;
    Error *error;
} Scanner;

static bool fail_at(Error *error, const char *text, const char *at, const char *cause)
{
    size_t line = 1;
    size_t column = 1;
    for (; text < at; text++) {
        line += *text == '\n';
        column = *text == '\n' ? 1 : column + ((*text & 0xc0) != 0x80);
    }
    return error_set(error, ERROR_INPUT, "invalid JSON at line %zu, column %zu: %s", line, column,
                     cause);
}

static bool fail(const Scanner *scanner, const char *cause)
{
    return fail_at(scanner->error, scanner->text, scanner->at, cause);
}

static void keep(Scanner *scanner, size_t length)
{
    buffer_append(&scanner->clean, scanner->at, length);
    scanner->at += length;
}

/* The length of the escape at `at`, or 0. cJSON would read a bad \u as a NUL. */
static size_t escape_length(const char *at)
{
    if (at[1] != 'u')
        return at[1] && strchr("\"\\/bfnrt", at[1]) ? 2 : 0;
    for (size_t i = 2; i < 6; i++)
        if (!isxdigit((unsigned char)at[i]))
            return 0;
    return 6;
}

static bool scan_string(Scanner *scanner)
{
    keep(scanner, 1);
    while (*scanner->at != '"') {
        const char *at = scanner->at;
        if (at == scanner->end || *at == '\n')
            return fail(scanner, "a string is not closed on its line");
        if ((unsigned char)*at < ' ')
            return fail(scanner, "a control character in a string must be escaped");
        if (strncmp(at, "\\u0000", 6) == 0)
            return fail(scanner, "text cannot hold \\u0000");
        Bytes rest = {(const uint8_t *)at, (size_t)(scanner->end - at)};
        size_t length = *at == '\\' ? escape_length(at) : text_character_length(rest);
        if (!length)
            return fail(scanner, *at == '\\' ? "unknown escape; write a backslash as \\\\"
                                             : "this is not UTF-8; save the file as UTF-8");
        keep(scanner, length);
    }
    keep(scanner, 1);
    return true;
}

/* The length of the number that JSON's grammar finds at `start`. */
static size_t number_length(const char *start)
{
    const char *at = start + (*start == '-');
    if (!isdigit((unsigned char)*at))
        return 0;
    at += *at == '0' ? 1 : strspn(at, DIGITS);
    if (*at == '.' && isdigit((unsigned char)at[1]))
        at += 1 + strspn(at + 1, DIGITS);
    if (*at == 'e' || *at == 'E') {
        const char *digits = at + 1 + (at[1] == '+' || at[1] == '-');
        if (isdigit((unsigned char)*digits))
            at = digits + strspn(digits, DIGITS);
    }
    return (size_t)(at - start);
}

/* The length of a unit that stands apart from a member's number, as in "size": 64 KiB. */
static size_t unit_length(const Scanner *scanner, const char *after)
{
    const char *start = after + strspn(after, " "), *end = start;
    while (isalpha((unsigned char)*end) || *end == '%')
        end++;
    return scanner->lenient && scanner->last_token == ':' && end > start ? (size_t)(end - after)
                                                                         : 0;
}

static bool scan_number(Scanner *scanner)
{
    size_t length = 0;
    while (isalnum((unsigned char)scanner->at[length]) ||
           (scanner->at[length] && strchr("+-._%", scanner->at[length])))
        length++;
    length += unit_length(scanner, scanner->at + length);
    if (number_length(scanner->at) == length) {
        text_list_printf(&scanner->numbers, "%.*s", (int)length, scanner->at);
        keep(scanner, length);
        return true;
    }
    if (!scanner->lenient)
        return fail(scanner, "this is not a JSON number; put it in quotes");
    /* A quantity such as 64KB becomes the string that it should have been. */
    buffer_printf(&scanner->clean, "\"%.*s\"", (int)length, scanner->at);
    scanner->at += length;
    return true;
}

static bool scan_word(Scanner *scanner)
{
    static const char *const words[] = {"true", "false", "null"};
    for (size_t i = 0; i < COUNT_OF(words); i++) {
        size_t length = strlen(words[i]);
        if ((scanner->lenient ? strncasecmp : strncmp)(scanner->at, words[i], length) == 0 &&
            !isalnum((unsigned char)scanner->at[length])) {
            buffer_append_text(&scanner->clean, words[i]);
            scanner->at += length;
            return true;
        }
    }
    return fail(scanner, "only true, false and null may stand bare; other words take quotes");
}

static bool at_comment(const char *at)
{
    return at[0] == '#' || (at[0] == '/' && (at[1] == '/' || at[1] == '*'));
}

static bool scan_comment(Scanner *scanner)
{
    const char *end = scanner->at + strcspn(scanner->at, "\n");
    if (strncmp(scanner->at, "/*", 2) == 0) {
        end = strstr(scanner->at + 2, "*/");
        if (!end)
            return fail(scanner, "a comment is never closed");
        end += 2;
    }
    for (; scanner->at < end; scanner->at++)
        buffer_append_text(&scanner->clean, *scanner->at == '\n' ? "\n" : " ");
    return true;
}

static bool scan_punctuation(Scanner *scanner)
{
    char mark = *scanner->at;
    if ((mark == '{' || mark == '[') && ++scanner->depth > scanner->max_depth)
        return error_set(scanner->error, ERROR_LIMIT,
                         "the JSON is nested deeper than the limit of %u levels",
                         scanner->max_depth);
    if (mark == '}' || mark == ']') {
        scanner->depth -= scanner->depth > 0;
        if (scanner->lenient && scanner->last_token == ',' && scanner->trailing_comma)
            scanner->clean.data[scanner->trailing_comma] = ' ';
    }
    if (mark == ',')
        scanner->trailing_comma = strchr("[{,", scanner->last_token) ? 0 : scanner->clean.size;
    keep(scanner, 1);
    return true;
}

static bool scan_token(Scanner *scanner)
{
    unsigned char first = (unsigned char)*scanner->at;
    if (first == '"')
        return scan_string(scanner);
    if (isdigit(first) || first == '-' || first == '+' || first == '.')
        return scan_number(scanner);
    if (isalpha(first))
        return scan_word(scanner);
    if (first == '`')
        return fail(scanner, "remove the Markdown fence around the text");
    if (first == '\'' || strncmp(scanner->at, "\xe2\x80", 2) == 0)
        return fail(scanner, "names and text take straight double quotes");
    if (!first || !strchr("{}[]:,", first))
        return fail(scanner, "this character cannot stand outside a string");
    return scan_punctuation(scanner);
}

static bool scan(Scanner *scanner)
{
    while (scanner->at < scanner->end) {
        char first = *scanner->at;
        if (first && strchr(" \t\r\n", first)) {
            keep(scanner, 1);
        } else if (scanner->lenient && at_comment(scanner->at)) {
            if (!scan_comment(scanner))
                return false;
        } else {
            if (!scan_token(scanner))
                return false;
            scanner->last_token = first;
        }
    }
    return scanner->last_token || fail(scanner, "it is empty");
}

static int compare_texts(const void *a, const void *b)
{
    return strcmp(*(const char *const *)a, *(const char *const *)b);
}

static bool check_keys(const cJSON *object, Error *error)
{
    size_t count = 0;
    const char **keys = alloc_zeroed((size_t)cJSON_GetArraySize(object), sizeof *keys);
    for (const cJSON *member = object->child; member; member = member->next)
        keys[count++] = member->string;
    qsort(keys, count, sizeof *keys, compare_texts);

    bool unique = true;
    for (size_t i = 1; unique && i < count; i++)
        if (strcmp(keys[i - 1], keys[i]) == 0)
            unique = error_set(error, ERROR_INPUT,
                               "invalid JSON: the key \"%s\" is given twice; keep one", keys[i]);
    free(keys);
    return unique;
}

/* Gives a large whole number back the digits that a double lost. */
static bool restore_number(cJSON *number, const char *written, Error *error)
{
    if (!isfinite(number->valuedouble))
        return error_set(error, ERROR_INPUT, "invalid JSON: the number %.40s is too large",
                         written);
    errno = 0;
    cJSON *exact = json_count(strtoull(written, NULL, 10));
    if (cJSON_IsRaw(exact) && !errno && !written[strspn(written, DIGITS)]) {
        number->type = cJSON_Raw;
        number->valuestring = alloc_text(written);
    }
    cJSON_Delete(exact);
    return true;
}

static bool walk(Scanner *scanner, cJSON *value)
{
    if (cJSON_IsNumber(value))
        return restore_number(value, text_list_items(&scanner->numbers)[scanner->numbers_walked++],
                              scanner->error);
    if (cJSON_IsObject(value) && !check_keys(value, scanner->error))
        return false;
    for (cJSON *child = value->child; child; child = child->next)
        if (!walk(scanner, child))
            return false;
    return true;
}

static cJSON *build_tree(Scanner *scanner)
{
    const char *clean = buffer_text(&scanner->clean);
    const char *stop = clean;
    cJSON *tree = cJSON_ParseWithOpts(clean, &stop, true);
    if (!tree) {
        fail_at(scanner->error, clean, stop,
                scanner->depth ? "a bracket is never closed; is the text cut short?"
                               : "unexpected text; check the commas, colons and quotes before it");
        return NULL;
    }
    if (walk(scanner, tree))
        return tree;
    cJSON_Delete(tree);
    return NULL;
}

static cJSON *parse(const Buffer *text, bool lenient, unsigned max_depth, Error *error)
{
    const char *start = buffer_text(text);
    Scanner scanner = {.text = start,
                       .at = start,
                       .end = start + text->size,
                       .lenient = lenient,
                       .max_depth = max_depth,
                       .error = error};
    cJSON *tree = scan(&scanner) ? build_tree(&scanner) : NULL;
    buffer_free(&scanner.clean);
    text_list_free(&scanner.numbers);
    return tree;
}

cJSON *json_parse(Bytes text, unsigned max_depth, Error *error)
{
    Buffer terminated = {0};
    buffer_append(&terminated, text.data, text.size);
    cJSON *tree = parse(&terminated, false, max_depth, error);
    buffer_free(&terminated);
    return tree;
}

cJSON *json_parse_document(Bytes file, unsigned max_depth, Error *error)
{
    Buffer text = {0};
    cJSON *tree = text_decode(file, &text, error) ? parse(&text, true, max_depth, error) : NULL;
    buffer_free(&text);
    return tree;
}
