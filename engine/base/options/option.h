/* Option tables. One row defines an option and where it lives in a struct; defaults, parsing,
 * canonical JSON, JSON Schema, --help and the reference docs all come from the rows.
 *
 *     static const Option cache_options[] = {
 *         {OPTION_FIELD(Cache, size), OPTION_SIZE, .initial = "64KB", .min = 64, .max = 1 << 30,
 *          .help = "Capacity."},
 *         {OPTION_FIELD(Cache, latency), OPTION_COUNT, .initial = "1", .min = 1, .max = 1000,
 *          .unit = "cycles", .help = "Time of a hit."},
 *         {0},
 *     };
 *     ... {OPTION_FIELD(Machine, l2), OPTION_GROUP, .members = cache_options,
 *          .initial = "size=1MB latency=12", .help = "Second-level cache."},
 */
#pragma once

#include "base/json.h"
#include "base/text_list.h"

/* What a row holds, and the C type of its field. */
typedef enum {
    OPTION_FLAG,    /* bool */
    OPTION_COUNT,   /* an unsigned integer of any width; K, M and G are powers of 1000 */
    OPTION_SIZE,    /* likewise, in bytes; KB, MB and GB are powers of 1024 */
    OPTION_NUMBER,  /* double; "3%" is 0.03 */
    OPTION_CHOICE,  /* an enum or integer: the index into `choices` */
    OPTION_TEXT,    /* char *, owned */
    OPTION_LIST,    /* TextList; one string is split as a shell would split it */
    OPTION_MAP,     /* TextMap */
    OPTION_GROUP,   /* a struct. A bare value, as in "l2": "1MB", sets its first member. */
    OPTION_VARIANT, /* Variant. A bare name selects one of `variants` with its defaults. */
} OptionType;

typedef struct Option Option;

/* One of several alternatives that each have options of their own, such as a policy. */
typedef struct {
    const char *name;
    const char *help;
    const Option *options;
    size_t size; /* of the struct that `options` describes */
} VariantKind;

typedef struct {
    const VariantKind *kind;
    void *values; /* owned */
} Variant;

/* A table ends with a row that has no name. If that row has `members`, the table goes on with
 * them: so a struct takes over the options of its first field. */
struct Option {
    const char *name;
    size_t offset, width;
    OptionType type;
    /* The default, as a user would type it; NULL is zero. A group's is "member=value ...", which
     * overrides the defaults of its members. */
    const char *initial;
    double min, max;   /* inclusive; a `max` of 0 allows all that the field can hold */
    bool power_of_two; /* counts and sizes */
    bool optional;     /* null and "none" are allowed too: kept as zero, and written as null */
    /* For an option that the first release lacked: the value that means what that release did. A
     * group gives its first member's. See options_identity. */
    const char *released;
    /* For the group of one alternative's own options: the choice beside it that can name it. The
     * group is written out only while it is chosen. */
    const char *chosen_by;
    /* For a choice that may also be an uploaded file, "sha256:HEX": how far after its field the
     * `char *` for that lies. Its value is then the number of its choices. */
    size_t artifact_distance;
    bool omitted_if_empty; /* for a map */
    const char *unit;
    const char *help;                   /* whole sentences */
    const char *const *choices;         /* NULL-terminated */
    const Option *members;              /* of a group */
    const VariantKind *const *variants; /* NULL-terminated */
};

/* The first three members of a row: for a field that bears the option's name, or another. */
#define OPTION_FIELD(Struct, field) OPTION_NAMED(#field, Struct, field)
#define OPTION_NAMED(name, Struct, field) \
    name, offsetof(Struct, field), sizeof(((Struct *)NULL)->field)

/* Sets every option of a zeroed struct to its default. */
void options_init(const Option *table, void *values);

/* Releases texts, lists, maps and variants. A table without them needs no call. */
void options_free(const Option *table, void *values);

/* Sets the options that `object` names and keeps the rest. Names ignore letter case, and '-' stands
 * for '_'. `prefix` is the table's own dotted path, or "", for error.field and the message. */
bool options_read(const Option *table, void *values, const cJSON *object, const char *prefix,
                  Error *error);

/* Sets one option by its dotted path within the table, from text. */
bool options_set(const Option *table, void *values, const char *path, const char *text,
                 Error *error);

/* Does options_set for each of the space-separated "path=value" words of `settings`. */
bool options_set_all(const Option *table, void *values, const char *settings, Error *error);

/* Every option that applies, in table order. It can be read back. The caller owns it. */
cJSON *options_to_json(const Option *table, const void *values);

/* The same, less each option that has its `released` value. This is the form to hash, so that a new
 * option changes the identity of no stored work. */
cJSON *options_identity(const Option *table, const void *values);

/* A JSON Schema (2020-12) object with `properties` in table order. Counts and sizes may be integers
 * or strings; "x-kind" holds the row's type and "x-unit" its unit. The caller owns it. */
cJSON *options_schema(const Option *table);

/* Append one entry for each option, by dotted path: as text for a terminal, or a Markdown table. */
void options_help(const Option *table, const char *prefix, Buffer *out);
void options_markdown(const Option *table, const char *prefix, Buffer *out);
