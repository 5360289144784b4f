#include "base/text.h"

#include <ctype.h>
#include <iconv.h>
#include <string.h>

#include "base/alloc.h"
#include "base/counts.h"

#define NO_BREAK_SPACE "\xc2\xa0"
#define BYTE_ORDER_MARK "\xef\xbb\xbf"
#define REPLACEMENT_CHARACTER "\xef\xbf\xbd"

size_t text_character_length(Bytes text)
{
    static const uint32_t least_of_length[] = {0, 0, 0x80, 0x800, 0x10000};
    if (!text.size)
        return 0;
    uint8_t first = text.data[0];
    if (first < 0x80)
        return 1;
    size_t length = first >= 0xf0 ? 4 : first >= 0xe0 ? 3 : 2;
    if (first < 0xc0 || first > 0xf4 || length > text.size)
        return 0;

    uint32_t code = first & (0x7f >> length);
    for (size_t i = 1; i < length; i++) {
        if ((text.data[i] & 0xc0) != 0x80)
            return 0;
        code = code << 6 | (text.data[i] & 0x3f);
    }
    bool surrogate = code >= 0xd800 && code <= 0xdfff;
    return code >= least_of_length[length] && code <= 0x10ffff && !surrogate ? length : 0;
}

static size_t valid_prefix(Bytes text)
{
    size_t at = 0;
    while (at < text.size && text.data[at]) {
        size_t length = text_character_length((Bytes){text.data + at, text.size - at});
        if (!length)
            break;
        at += length;
    }
    return at;
}

bool text_is_valid(Bytes text)
{
    return valid_prefix(text) == text.size;
}

void text_append_valid(Buffer *out, Bytes text)
{
    for (;;) {
        size_t valid = valid_prefix(text);
        buffer_append(out, text.data, valid);
        if (valid == text.size)
            return;
        buffer_append_text(out, REPLACEMENT_CHARACTER);
        text = (Bytes){text.data + valid + 1, text.size - valid - 1};
    }
}

static bool starts_with(Bytes bytes, const char *prefix, size_t size)
{
    return bytes.size >= size && memcmp(bytes.data, prefix, size) == 0;
}

bool text_has_mark(Bytes text)
{
    return starts_with(text, BYTE_ORDER_MARK, 3) || starts_with(text, "\xff\xfe", 2) ||
           starts_with(text, "\xfe\xff", 2);
}

/* Without a byte-order mark, the zero bytes of the first character give the encoding: our files all
 * begin in ASCII. */
static const char *wide_encoding(Bytes file)
{
    const uint8_t *first = file.data;
    if (file.size >= 4 && !first[0] && !first[1])
        return "UTF-32BE";
    if (file.size >= 4 && !first[2] && !first[3])
        return "UTF-32LE";
    if (starts_with(file, "\xfe\xff", 2) || (file.size >= 2 && !first[0]))
        return "UTF-16BE";
    if (starts_with(file, "\xff\xfe", 2) || (file.size >= 2 && !first[1]))
        return "UTF-16LE";
    return NULL;
}

static bool convert(Bytes file, const char *encoding, Buffer *out, Error *error)
{
    iconv_t converter = iconv_open("UTF-8", encoding);
    if (converter == (iconv_t)-1)
        return error_set(error, ERROR_INPUT, "cannot read %s here; save the file as UTF-8",
                         encoding);
    size_t room = 2 * file.size;
    char *converted = alloc_resize(NULL, room, 1);
    char *from = (char *)file.data;
    char *to = converted;
    bool whole = iconv(converter, &from, &file.size, &to, &room) != (size_t)-1;
    iconv_close(converter);
    buffer_append(out, converted, (size_t)(to - converted));
    free(converted);
    return whole ||
           error_set(error, ERROR_INPUT,
                     "the file starts as %s text, but is cut short or is not text", encoding);
}

static bool append_lines(Bytes text, Buffer *out, Error *error)
{
    while (starts_with(text, BYTE_ORDER_MARK, 3))
        text = (Bytes){text.data + 3, text.size - 3};
    /* DOS editors end a file with Ctrl-Z. */
    if (text.size && text.data[text.size - 1] == 0x1a)
        text.size--;
    for (size_t i = 0; i < text.size; i++) {
        uint8_t byte = text.data[i];
        if (!byte)
            return error_set(error, ERROR_INPUT, "the file is not text: it holds a NUL byte");
        if (byte != '\n' || i == 0 || text.data[i - 1] != '\r')
            buffer_append(out, byte == '\r' ? (const uint8_t *)"\n" : &byte, 1);
    }
    return true;
}

bool text_decode(Bytes file, Buffer *out, Error *error)
{
    const char *encoding = wide_encoding(file);
    if (!encoding)
        return append_lines(file, out, error);
    Buffer narrow = {0};
    bool decoded =
        convert(file, encoding, &narrow, error) && append_lines(buffer_bytes(&narrow), out, error);
    buffer_free(&narrow);
    return decoded;
}

static Bytes trimmed(const char *text)
{
    while (isspace((unsigned char)*text) || strncmp(text, NO_BREAK_SPACE, 2) == 0)
        text += *text == NO_BREAK_SPACE[0] ? 2 : 1;
    size_t size = strlen(text);
    while (size && (isspace((unsigned char)text[size - 1]) ||
                    (size >= 2 && memcmp(text + size - 2, NO_BREAK_SPACE, 2) == 0)))
        size -= text[size - 1] == NO_BREAK_SPACE[1] ? 2 : 1;
    return (Bytes){(const uint8_t *)text, size};
}

char *text_take_table_line(char **rest)
{
    const char *no_break_space = "\xc2\xa0";
    char *line = strsep(rest, "\n");
    line[strcspn(line, "#`\x1a")] = '\0';
    for (char *space; (space = strstr(line, no_break_space));)
        memset(space, ' ', strlen(no_break_space));
    return line;
}

char *text_trim(const char *text)
{
    Bytes core = trimmed(text);
    return alloc_format("%.*s", (int)core.size, (const char *)core.data);
}

static int fold(uint8_t letter)
{
    return letter == '-' || letter == ' ' ? '_' : tolower(letter);
}

bool text_same_name(const char *a, const char *b)
{
    Bytes left = trimmed(a);
    Bytes right = trimmed(b);
    if (left.size != right.size)
        return false;
    for (size_t i = 0; i < left.size; i++)
        if (fold(left.data[i]) != fold(right.data[i]))
            return false;
    return true;
}

enum { LONGEST_NAME = 48 };

/* Damerau-Levenshtein distance: insertions, deletions, substitutions and transpositions. */
static size_t edit_distance(const char *a, const char *b)
{
    size_t rows = strnlen(a, LONGEST_NAME);
    size_t columns = strnlen(b, LONGEST_NAME);
    size_t cost[LONGEST_NAME + 1][LONGEST_NAME + 1];
    for (size_t i = 0; i <= rows; i++) {
        for (size_t j = 0; j <= columns; j++) {
            if (!i || !j) {
                cost[i][j] = i + j;
                continue;
            }
            size_t change = cost[i - 1][j - 1] + (fold(a[i - 1]) != fold(b[j - 1]));
            cost[i][j] = smaller(change, smaller(cost[i - 1][j], cost[i][j - 1]) + 1);
            if (i > 1 && j > 1 && fold(a[i - 1]) == fold(b[j - 2]) &&
                fold(a[i - 2]) == fold(b[j - 1]))
                cost[i][j] = smaller(cost[i][j], cost[i - 2][j - 2] + 1);
        }
    }
    return cost[rows][columns];
}

const char *text_nearest(const char *name, const char *const *names)
{
    const char *nearest = NULL;
    size_t least = SIZE_MAX;
    for (; *names; names++) {
        size_t distance = edit_distance(name, *names);
        bool part = strlen(name) >= 3 && (strcasestr(*names, name) || strcasestr(name, *names));
        if (distance < least && (part || distance <= (strlen(*names) + 2) / 3)) {
            least = distance;
            nearest = *names;
        }
    }
    return nearest;
}

void text_suggest(Buffer *out, const char *name, const char *const *names)
{
    const char *nearest = text_nearest(name, names);
    if (nearest) {
        buffer_printf(out, "Did you mean \"%s\"?", nearest);
    } else if (!*names) {
        buffer_append_text(out, "Remove it.");
    } else {
        buffer_append_text(out, "Choose from ");
        for (; *names; names++)
            buffer_printf(out, "%s%s", *names, names[1] ? ", " : ".");
    }
}
