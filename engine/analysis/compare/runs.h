/* The experiments of a comparison, sorted into kinds along each of their facets. */
#pragma once

#include "analysis/figures.h"
#include "base/json.h"
#include "base/text_list.h"

typedef enum {
    FACET_WORKLOAD, /* binary, input and region */
    FACET_MACHINE,
    FACET_METHOD, /* policy and budget */
    FACET_PROGRAM,
    FACET_WORK,   /* workload, machine, libraries and timing version */
    FACET_TIMING, /* the timing version; it needs no key, as the figures have it */
    /* These two need no keys either, and come with runs_classify_inputs. */
    FACET_INPUT, /* the workload without its binary */
    FACET_SETUP, /* input and machine: what builds are compared on */
    FACET_COUNT,
} FacetName;

/* It borrows what its pointers point to, except `definition`, `file_names` and `exclusion`. */
typedef struct Run {
    /* The caller sets these before runs_classify. */
    int64_t id;
    const char *name;    /* or NULL */
    bool named_by_case;  /* a sweep varies its name */
    const char *status;  /* as an experiment's */
    const char *failure; /* the message, if it failed */
    uint64_t seed;
    bool detailed;                 /* its policy is `detailed` */
    const char *keys[FACET_COUNT]; /* equal for runs of one kind; see definition_identities */
    Figures figures;

    /* And these before comparison_make, where they are needed. */
    cJSON *definition; /* canonical; see run_needs_definition */
    cJSON *file_names; /* of its uploads by path, or NULL; needed with the definition */
    const struct Run
        *reference; /* a detailed run of the same work; only its id and figures count */

    size_t kinds[FACET_COUNT];
    char *exclusion;               /* why it counts in no figure, or NULL */
    const struct Run *counterpart; /* what its error or its speed-up is against */
    bool in_mean;
} Run;

typedef struct {
    Run **runs; /* oldest first */
    size_t count;
    char *title;      /* once the facet has titles */
    char *curve;      /* likewise, of a method: its title without the budget */
    TextMap settings; /* likewise: by path, all that it does not share with every other */
} Kind;

/* Its kinds are in the order of their first runs. */
typedef struct {
    Kind *kinds;
    size_t count;
    Run **members; /* the storage of the kinds' `runs` */
} Facet;

typedef struct {
    Run *items; /* owned, and in order of their ids */
    size_t count;
    Facet facets[FACET_COUNT];
    TextMap shared; /* once they have titles: by path, the settings that all have */
} Runs;

/* Fills in the facets, and excludes the runs that have no complete result or that repeat another.
 */
void runs_classify(Runs *runs);
void runs_free(Runs *runs);

/* Once they have their definitions. */
void runs_classify_inputs(Runs *runs);

/* After that: whether they are of several uploaded programs, some on the same input. */
bool runs_may_be_builds(const Runs *runs);

/* NULL if it is not among them. */
Run *runs_find(const Runs *runs, int64_t id);

const Kind *runs_kind(const Runs *runs, const Run *run, FacetName facet);

/* Whether it is the first run of a kind that gets a title. A sweep has far fewer such than runs. */
bool run_needs_definition(const Runs *runs, const Run *run);

static inline bool run_is_reference(const Run *run)
{
    return run->detailed && run->figures.exact;
}

bool run_is_unfinished(const Run *run);
bool run_is_complete(const Run *run);
bool run_is_counted(const Run *run); /* it is not excluded */

size_t kind_count_runs(const Kind *kind, bool (*counts)(const Run *run));

/* The first reason stands. */
void run_exclude(Run *run, const char *format, ...) PRINTF_LIKE(2);
