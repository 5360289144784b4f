/* What moves a gate on. All but the first are for a transaction that has locked its series. A
 * benchmark is known by its position, from 0. */
#pragma once

#include "db/client/db.h"

/* The first gate past `after` that can take a step, or 0. */
bool gate_steps_find_due(Db *db, int64_t after, int64_t *id, Error *error);

/* A row for each benchmark, in order; none unless the gate can take a step. The gate's columns are
 * owner, rules, on_base, base_commit, baseline_source, baseline_gate_id and baseline_commit. The
 * benchmark's are name, candidate_id, baseline_id, has_baseline, round, matched, cap,
 * spent_on_candidate and spent_on_baseline. */
DbRows *gate_steps_load(Db *db, int64_t id, Error *error);

/* Gives a gate that has no baseline the run of its base commit, the pin or the latest accepted run,
 * if the series has one. Each benchmark gets its namesake there, or another of its program. */
bool gate_steps_choose_baseline(Db *db, int64_t id, bool ignoring_pin, Error *error);

/* Keeps the experiment from deletion until the transaction ends. The columns are status,
 * definition, result, failure and work, and of the files that it wrote, files and file_bytes. */
DbRows *gate_steps_load_run(Db *db, int64_t experiment, Error *error);

/* Notes what a benchmark's coming runs are to match, or with NULL that they make a new round. */
bool gate_steps_advance(Db *db, int64_t id, size_t position, const char *matched, Error *error);

/* Makes an experiment that the gate has queued the latest run of one side of a benchmark. */
bool gate_steps_add_run(Db *db, int64_t id, size_t position, bool of_baseline, int64_t experiment,
                        Error *error);
