/* What a comparison reads of experiments. `ids` have commas between. */
#pragma once

#include "db/queries/experiments.h"

/* Oldest first, with the columns id, name, named_by_case, status, failure, seed, detailed, and the
 * hashes program, workload, machine, method and work. */
DbRows *comparisons_select_runs(Db *db, const ExperimentFilter *filter, Error *error);

/* A row for each id, in their order, with the column result. It is NULL where there is none. */
DbRows *comparisons_select_results(Db *db, const char *ids, Error *error);

/* The columns id, definition and file_names. */
DbRows *comparisons_select_definitions(Db *db, const char *ids, Error *error);

/* The columns id and measured_against, of the runs that have a reference, in order of that. */
DbRows *comparisons_select_references(Db *db, const char *ids, Error *error);
