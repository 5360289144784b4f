/* Warnings about the runs of a sweep or a comparison that did not end as they should. */
#pragma once

#include "base/text_list.h"

typedef struct {
    size_t failed, cancelled, cut_short, nonzero_exit;
    size_t skipped; /* combinations that are no runs */
} Endings;

/* Adds a sentence for each count that is not 0. */
void endings_warn(const Endings *endings, TextList *warnings);
