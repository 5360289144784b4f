#include "policy/plan/sample_list.h"

#include <ctype.h>
#include <inttypes.h>
#include <string.h>

#include "base/alloc.h"
#include "base/options/quantity.h"
#include "base/text.h"

typedef enum { START, LENGTH, WEIGHT, STRATUM, COLUMNS } Column;

/* The second names are those of a run's samples as CSV. */
static const char *const headings[COLUMNS][2] = {
    {"start", "start"}, {"length", "instructions"}, {"weight", "weight"}, {"stratum", "group"}};

enum { MOST_SAMPLES = 100000 };

#define LARGEST_WEIGHT 1e30
#define LEAST_WEIGHT 1e-30

typedef struct {
    Window window;
    size_t line;
} ListedSample;

typedef struct {
    char separator;         /* a space for any run of them; 0 before the first line */
    size_t width;           /* the cells of that line */
    size_t places[COLUMNS]; /* SIZE_MAX for one that is absent */
    TextMap strata;         /* their numbers, by name */
    ListedSample *samples;
    size_t count, capacity;
} Reader;

static char separator_of(const char *line)
{
    const char *separator = "\t;,";
    while (*separator && !strchr(line, *separator))
        separator++;
    return *separator ? *separator : ' ';
}

static TextList split(const char *line, char separator)
{
    TextList cells = {0};
    Buffer cell = {0};
    bool quoted = false;
    do {
        if (*line == '"') {
            quoted = !quoted;
        } else if (*line && (quoted || *line != separator)) {
            buffer_append(&cell, line, 1);
        } else {
            char *text = text_trim(buffer_text(&cell));
            if (*text || separator != ' ')
                text_list_add(&cells, text);
            free(text);
            buffer_clear(&cell);
        }
    } while (*line++);
    buffer_free(&cell);
    return cells;
}

static bool read_headings(Reader *reader, const TextList *cells, Error *error)
{
    for (Column column = 0; column < COLUMNS; column++) {
        reader->places[column] = SIZE_MAX;
        for (size_t i = 0; i < cells->count; i++) {
            if (!text_same_name(cells->items[i], headings[column][0]) &&
                !text_same_name(cells->items[i], headings[column][1]))
                continue;
            if (reader->places[column] != SIZE_MAX)
                return error_set(error, ERROR_INPUT, "two columns give the %s",
                                 headings[column][0]);
            reader->places[column] = i;
        }
        if (column <= LENGTH && reader->places[column] == SIZE_MAX)
            return error_set(error, ERROR_INPUT,
                             "it has no heading `%s`. The field takes a file's text, not its name: "
                             "use --set-file " SAMPLE_LIST_FIELD
                             "=FILE, or curl -F " SAMPLE_LIST_FIELD "=@FILE",
                             headings[column][0]);
    }
    /* A misspelt heading would change the estimate without a word. */
    for (size_t i = 0; i < cells->count; i++) {
        for (Column column = WEIGHT; column < COLUMNS; column++)
            if (reader->places[column] == SIZE_MAX && i != reader->places[START] &&
                i != reader->places[LENGTH] &&
                text_nearest(cells->items[i], (const char *[]){headings[column][0], NULL}))
                return error_set(error, ERROR_INPUT,
                                 "the heading `%.60s` is unknown. Did you mean `%s`?",
                                 cells->items[i], headings[column][0]);
    }
    return true;
}

static const char *cell_of(const Reader *reader, const TextList *cells, Column column)
{
    return reader->places[column] < cells->count ? cells->items[reader->places[column]] : NULL;
}

/* Where commas do not separate cells, one within a weight is a decimal one. */
static bool read_weight(const char *text, double *weight, Error *error)
{
    return quantity_parse_decimal(text, weight, error) &&
           ((*weight >= LEAST_WEIGHT && *weight <= LARGEST_WEIGHT) ||
            error_set(error, ERROR_INPUT, "the weight %.60s is not from 1e-30 to 1e30", text));
}

static bool read_sample(Reader *reader, const TextList *cells, size_t line, Error *error)
{
    if (cells->count != reader->width)
        return error_set(error, ERROR_INPUT, "it has %zu values, but the first line has %zu",
                         cells->count, reader->width);
    if (reader->count == MOST_SAMPLES)
        return error_set(error, ERROR_INPUT, "a plan has at most %d samples", MOST_SAMPLES);
    Window window = {0};
    if (!quantity_parse_count(cell_of(reader, cells, START), &window.start, error) ||
        !quantity_parse_count(cell_of(reader, cells, LENGTH), &window.length, error))
        return false;
    if (!window.length || window.length > UINT64_MAX - window.start)
        return error_set(error, ERROR_INPUT, "a sample cannot be %" PRIu64 " instructions long",
                         window.length);
    const char *weight = cell_of(reader, cells, WEIGHT), *stratum = cell_of(reader, cells, STRATUM);
    window.weight = (double)window.length;
    if (weight && !read_weight(weight, &window.weight, error))
        return false;
    window.group = (uint32_t)text_map_number(&reader->strata, stratum ? stratum : "");
    reader->samples =
        alloc_grow(reader->samples, &reader->capacity, reader->count + 1, sizeof(ListedSample));
    reader->samples[reader->count++] = (ListedSample){window, line};
    return true;
}

static bool read_first_line(Reader *reader, const TextList *cells, size_t line, Error *error)
{
    reader->width = cells->count;
    if (!cells->count || !isdigit((unsigned char)*cells->items[0]))
        return read_headings(reader, cells, error);
    if (cells->count < 2 || cells->count > COLUMNS)
        return error_set(error, ERROR_INPUT,
                         "it has %zu values; write START LENGTH WEIGHT STRATUM, of which the last "
                         "two may be left out",
                         cells->count);
    return read_sample(reader, cells, line, error);
}

static bool read_line(Reader *reader, const char *text, size_t line, Error *error)
{
    if (!text[strspn(text, " \t;,")])
        return true;
    bool is_first = !reader->separator;
    if (is_first)
        reader->separator = separator_of(text);
    TextList cells = split(text, reader->separator);
    bool read = (is_first ? read_first_line : read_sample)(reader, &cells, line, error);
    text_list_free(&cells);
    return read;
}

static bool blame(size_t line, Error *error)
{
    return error_in_field(error, SAMPLE_LIST_FIELD, SAMPLE_LIST_FIELD ", line %zu: %s", line,
                          error->message);
}

static int compare_starts(const void *left, const void *right)
{
    const ListedSample *a = left, *b = right;
    if (a->window.start != b->window.start)
        return a->window.start < b->window.start ? -1 : 1;
    return (a->line > b->line) - (a->line < b->line);
}

static bool add_in_order(Reader *reader, uint64_t region_length, Plan *plan, Error *error)
{
    if (!reader->count)
        return error_in_field(error, SAMPLE_LIST_FIELD,
                              SAMPLE_LIST_FIELD " lists no sample; give a line of START LENGTH "
                                                "WEIGHT STRATUM for each");
    qsort(reader->samples, reader->count, sizeof(ListedSample), compare_starts);
    for (const ListedSample *sample = reader->samples; sample < reader->samples + reader->count;
         sample++) {
        if (sample->window.start >= region_length)
            error_format(error, ERROR_INPUT, "",
                         "the sample starts at %" PRIu64 ", but the region has only %" PRIu64
                         " instructions",
                         sample->window.start, region_length);
        else if (sample > reader->samples &&
                 sample->window.start < sample[-1].window.start + sample[-1].window.length)
            error_format(error, ERROR_INPUT, "", "the sample overlaps that of line %zu",
                         sample[-1].line);
        else {
            plan_add(plan, sample->window);
            continue;
        }
        return blame(sample->line, error);
    }
    plan->grouped = reader->strata.count > 1;
    return true;
}

bool sample_list_read(const char *text, uint64_t region_length, Plan *plan, Error *error)
{
    Buffer decoded = {0};
    bool read = text_decode(bytes_of_text(text ? text : ""), &decoded, error) || blame(1, error);
    Reader reader = {.places = {START, LENGTH, WEIGHT, STRATUM}};
    char *rest = (char *)decoded.data;
    for (size_t line = 1; read && rest; line++)
        read = read_line(&reader, text_take_table_line(&rest), line, error) || blame(line, error);
    read = read && add_in_order(&reader, region_length, plan, error);
    free(reader.samples);
    text_map_free(&reader.strata);
    buffer_free(&decoded);
    return read;
}
