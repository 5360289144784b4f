/* An experiment's definition, checked and with every default filled in. It is made from a draft
 * (see draft.h), and names its artifacts without holding their bytes. */
#pragma once

#include "base/hash.h"
#include "base/options/limits.h"
#include "policy/framework/budget.h"
#include "uarch/config.h"

#define EXAMPLE_PREFIX "example:"
#define ARTIFACT_PREFIX "sha256:"

enum { MOST_LAYOUTS = 256 };

typedef struct {
    TextList args;
    char *standard_input; /* "sha256:HEX", or NULL */
    TextMap files;        /* path to "sha256:HEX" */
    char *archive;        /* NULL once archive_field_parse has put its files in `files` */
    TextMap env;
} Input;

typedef struct {
    uint64_t skip;
    uint64_t length; /* 0 for all that follows */
    bool warm;
    char *function; /* may be NULL */
    bool marks;
} Region;

typedef enum { PRIORITY_LOW, PRIORITY_NORMAL, PRIORITY_HIGH } Priority;

typedef struct {
    MachineConfig config; /* first, so that its option table also serves for a Definition */
    char *name;           /* may be NULL */
    TextMap labels;
    char *binary; /* "sha256:HEX" or "example:NAME" */
    Input input;
    char *preset;       /* that `config` started from */
    char *simplescalar; /* the flags applied to the preset, or NULL */
    Variant policy;     /* its name is policy.kind->name */
    Budget budget;
    Region region;
    uint32_t layouts; /* 0 for the program as linked */
    bool clock_check;
    uint64_t seed;
    bool reference;
    bool fresh;
    Priority priority;
    TextList warnings; /* about the definition itself; the result repeats them */
} Definition;

extern const Option definition_options[];

/* Fails with ERROR_INPUT and the dotted field, or with ERROR_LIMIT. It checks that an example
 * exists, but not that artifacts do. */
Definition *definition_parse(const cJSON *draft, const Limits *limits, Error *error);
void definition_free(Definition *definition);

/* The canonical form, which parses back to the same definition. The caller owns it. */
cJSON *definition_to_json(const Definition *definition);

/* The canonical form of the same work under `detailed`. It keeps the name and the labels. */
cJSON *definition_reference(const Definition *definition);

/* Calls `visit` with each artifact and the dotted field that names it, until a call returns false.
 * An example is not an artifact. */
bool definition_each_artifact(const Definition *definition,
                              bool (*visit)(void *context, const char *field, const Digest *digest),
                              void *context);

/* Whether the binary is an example, and if so its bytes. */
bool definition_example(const Definition *definition, Bytes *binary);

/* An example counts by its bytes, like the same program uploaded. */
Digest definition_binary_digest(const Definition *definition);

/* What its result gives as `engine_version`; see version.h. */
const char *definition_engine_version(const Definition *definition);

/* Hashes that tell what two definitions have in common. */
typedef struct {
    Digest workload; /* binary, input and region */
    Digest machine;  /* its options, whichever preset or flags set them */
    Digest method;   /* policy and budget */
    /* What a run shares with its reference: workload, machine, libraries and timing model. */
    Digest work;
    /* All that decides its result: the work, method, seed, engine version, and the limits that a
     * guest can run into. */
    Digest result;
} Identities;

/* `libraries` names the sysroot's contents for a dynamic binary, and is NULL otherwise. */
Identities definition_identities(const Definition *definition, const char *libraries,
                                 const Limits *limits);
Digest definition_work_id(const Definition *definition, const char *libraries);

/* What decides the instructions that run, on whatever machine, and so what a profile is of: the
 * work without its machine, and the limits that a guest can run into. */
Digest definition_execution_id(const Definition *definition, const char *libraries,
                               const Limits *limits);
