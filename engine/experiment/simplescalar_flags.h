/* What each of sim-outorder's flags does to a definition. */
#pragma once

#include "experiment/definition.h"

enum { MOST_VALUES = 4 };

typedef struct Flag Flag;

/* One flag as it was given. */
typedef struct {
    const Flag *flag;
    char *const *values;
    size_t count;
    Definition *definition;
    Error *error;
} Use;

struct Flag {
    const char *name;
    bool (*apply)(const Use *use);
    /* One for each value: the machine's options that it sets, or what `apply` says. */
    const char *targets[MOST_VALUES];
};

/* In the order in which they must be applied. It ends with one that has no name. */
extern const Flag simplescalar_flags[];

/* The error's message starts with the flag. */
bool flag_apply(const Use *use);
