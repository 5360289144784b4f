#include "db/queries/submissions.h"

#include <inttypes.h>
#include <string.h>

#include "base/json.h"
#include "base/text_list.h"
#include "db/queries/experiments.h"

enum { BATCH_BYTES = 2 << 20, MANY = 100 };

/* The ids of other experiments, or 0. */
typedef struct {
    int64_t source; /* identical, with a whole result */
    int64_t after;
    int64_t reference;
} Links;

typedef struct {
    Db *db;
    NewExperiments *all;
    Links *links; /* one for each item */
    /* Each maps a digest to the id of the first experiment that has it. */
    TextMap identities, references, leaders;
} Plan;

static int64_t first_with(const TextMap *firsts, const Digest *digest)
{
    const char *id = text_map_get(firsts, digest->hex);
    return id ? strtoll(id, NULL, 10) : 0;
}

/* Gives the earlier one, or 0 if `id` is the first. */
static int64_t join(TextMap *firsts, const Digest *digest, int64_t id)
{
    int64_t first = first_with(firsts, digest);
    if (!first && id && *digest->hex) {
        char *text = alloc_format("%" PRId64, id);
        text_map_set(firsts, digest->hex, text);
        free(text);
    }
    return first;
}

static char *describe_needs(const NewExperiments *all)
{
    Buffer needs = {0};
    for (const NewExperiment *item = all->items; item < all->items + all->count; item++)
        buffer_printf(&needs,
                      "%s{\"identity\":\"%s\",\"work\":\"%s\",\"priority\":%d,\"wants\":%d}",
                      needs.size ? "," : "", item->fresh ? "" : item->identity.hex, item->work.hex,
                      item->priority, item->wants_reference);
    char *list = alloc_format("[%s]", buffer_text(&needs));
    buffer_free(&needs);
    return list;
}

/* What is found is kept from deletion until the transaction ends. A queued duplicate is waited for
 * only if it should come up no later than the new experiment would. */
static bool look_up(Plan *plan, Error *error)
{
    char *needs = describe_needs(plan->all);
    DbStatement find =
        SQL("SELECT (SELECT id FROM experiments e"
            "        WHERE identity = need.identity AND status = 'done' AND work = need.work"
            "          AND (SELECT complete FROM results WHERE experiment_id = e.id)"
            "        ORDER BY identity DESC, status DESC, id DESC LIMIT 1"
            "        FOR KEY SHARE SKIP LOCKED) AS source,"
            "       (SELECT id FROM experiments"
            "        WHERE identity = need.identity AND " UNFINISHED " AND (status = 'running'"
            "           OR (owner = $2 AND priority >= need.priority"
            "               AND (sweep_id IS NULL OR $3::bigint > 0)))"
            "        ORDER BY status DESC, id LIMIT 1 FOR KEY SHARE SKIP LOCKED) AS duplicate,"
            "       CASE WHEN wants = 1 THEN ("
            "        SELECT id FROM experiments LEFT JOIN results ON experiment_id = id"
            "        WHERE policy = 'detailed' AND work = need.work"
            "          AND ((complete AND exact) OR (exhaustive AND " UNFINISHED "))"
            "        ORDER BY complete IS NULL, id LIMIT 1) END AS reference "
            "FROM ROWS FROM (json_to_recordset($1)"
            "                AS (identity text, work text, priority integer, wants integer))"
            "     WITH ORDINALITY AS need ORDER BY ordinality",
            DB_TEXT(needs), DB_TEXT(plan->all->owner), DB_INTEGER(plan->all->sweep));
    DbRows *rows = db_query(plan->db, db_planned_once(find), error);
    for (size_t i = 0; rows && i < plan->all->count; i++) {
        plan->links[i].source = db_integer(rows, i, "source");
        plan->links[i].after = db_integer(rows, i, "duplicate");
        join(&plan->references, &plan->all->items[i].work, db_integer(rows, i, "reference"));
    }
    db_rows_free(rows);
    free(needs);
    return rows != NULL;
}

/* An implicit item is needed only if no other experiment is fit to be the reference of its work. */
static size_t mark_needed(const Plan *plan, bool *needed)
{
    const NewExperiments *all = plan->all;
    TextMap served = {0};
    for (size_t i = 0; i < all->count; i++)
        if (all->items[i].exhaustive && !all->items[i].implicit)
            join(&served, &all->items[i].work, 1);
    size_t count = 0;
    for (size_t i = 0; i < all->count; i++) {
        const Digest *work = &all->items[i].work;
        needed[i] = !all->items[i].implicit ||
                    (!first_with(&plan->references, work) && !join(&served, work, 1));
        count += needed[i];
    }
    text_map_free(&served);
    return count;
}

static bool assign_ids(Plan *plan, Error *error)
{
    bool *needed = alloc_zeroed(plan->all->count, sizeof *needed);
    DbStatement reserve = SQL("SELECT nextval('experiments_id_seq') AS id "
                              "FROM generate_series(1, $1) ORDER BY id",
                              DB_INTEGER(mark_needed(plan, needed)));
    DbRows *ids = db_query(plan->db, reserve, error);
    for (size_t i = 0, next = 0; ids && i < plan->all->count; i++)
        plan->all->items[i].id = needed[i] ? db_integer(ids, next++, "id") : 0;
    db_rows_free(ids);
    free(needed);
    return ids != NULL;
}

/* It waits for an identical experiment, or else for the most similar that stores what it needs. */
static int64_t choose_leader(Plan *plan, const NewExperiment *item, int64_t stored_duplicate)
{
    int64_t duplicate =
        stored_duplicate ? stored_duplicate : join(&plan->identities, &item->identity, item->id);
    if (duplicate && !item->fresh)
        return duplicate;
    int64_t leader = 0;
    for (size_t level = 0; !leader && level < SHARED_LEVELS; level++)
        leader = join(&plan->leaders, &item->shares[level], item->id);
    return leader;
}

static void link_all(Plan *plan)
{
    const NewExperiments *all = plan->all;
    for (size_t i = 0; i < all->count; i++)
        if (all->items[i].exhaustive)
            join(&plan->references, &all->items[i].work, all->items[i].id);
    for (size_t i = 0; i < all->count; i++) {
        const NewExperiment *item = &all->items[i];
        Links *links = &plan->links[i];
        links->after = links->source ? 0 : choose_leader(plan, item, links->after);
        if (item->wants_reference)
            links->reference =
                item->exhaustive ? item->id : first_with(&plan->references, &item->work);
    }
}

static void append_row(Buffer *rows, const NewExperiment *item, const Links *links)
{
    buffer_printf(rows,
                  "%c{\"id\":%" PRId64 ",\"source\":%" PRId64 ",\"after\":%" PRId64
                  ",\"reference\":%" PRId64 ",\"work\":\"%s\",\"identity\":\"%s\","
                  "\"workload\":\"%s\",\"machine\":\"%s\",\"method\":\"%s\",\"priority\":%d,"
                  "\"fresh\":%d,\"exhaustive\":%d,\"implicit\":%d,\"artifacts\":\"%s\","
                  "\"dynamic\":%d,\"engine_version\":\"%s\",\"varied\":%s,\"file_names\":%s,"
                  "\"expected\":%s,\"definition\":%s}",
                  rows->size ? ',' : '[', item->id, links->source, links->after, links->reference,
                  item->work.hex, item->identity.hex, item->workload.hex, item->machine.hex,
                  item->method.hex, item->priority, item->fresh, item->exhaustive, item->implicit,
                  item->artifacts, item->dynamic, item->engine_version,
                  item->varied ? item->varied : "null", item->file_names,
                  item->expected ? item->expected : "null", item->definition);
}

static bool insert_rows(const Plan *plan, const char *rows, Error *error)
{
    DbStatement insert = SQL(
        "WITH given AS ("
        "    SELECT * FROM json_to_recordset($1) AS (id bigint, source bigint, after bigint,"
        "        reference bigint, work text, identity text, workload text, machine text,"
        "        method text, priority smallint, fresh boolean, exhaustive boolean,"
        "        implicit boolean, artifacts text, engine_version text, varied json,"
        "        dynamic boolean, file_names json, expected json, definition json)),"
        "created AS ("
        "    INSERT INTO experiments (id, definition, name, labels, program, preset, policy, seed,"
        "        limits, owner, sweep_id, varied, work, identity, workload, machine, method,"
        "        priority, fresh, exhaustive, implicit, after_id, reference_id, reused_from,"
        "        engine_version, dynamic, file_names, status, finished_at) OVERRIDING SYSTEM VALUE"
        "    SELECT id, definition, d.name, d.labels, d.binary, d.config ->> 'preset',"
        "        d.policy ->> 'name', coalesce(d.seed, 1), $2, $3,"
        "        CASE WHEN NOT implicit THEN nullif($4::bigint, 0) END, varied, work,"
        "        nullif(identity, ''), workload, machine, method, priority, fresh, exhaustive,"
        "        implicit, nullif(after, 0), nullif(reference, 0),"
        "        (SELECT coalesce(reused_from, id) FROM experiments WHERE id = source),"
        "        engine_version, dynamic, file_names,"
        "        CASE WHEN source > 0 THEN 'done' ELSE 'queued' END,"
        "        CASE WHEN source > 0 THEN now() END"
        "    FROM given, json_to_record(definition) AS d (name text, labels jsonb, \"binary\" text,"
        "        config json, policy json, seed numeric)),"
        "bundled AS ("
        "    INSERT INTO bundled_results SELECT id, expected FROM given WHERE expected IS NOT "
        "NULL),"
        "linked AS ("
        "    INSERT INTO experiment_artifacts"
        "    SELECT DISTINCT id, unnest(string_to_array(artifacts, ',')) FROM given)"
        "INSERT INTO results (experiment_id, result)"
        "SELECT id, (SELECT result FROM results WHERE experiment_id = source)"
        "FROM given WHERE source > 0",
        DB_TEXT(rows), DB_TEXT(plan->all->limits), DB_TEXT(plan->all->owner),
        DB_INTEGER(plan->all->sweep));
    return (plan->all->count < MANY || experiments_replan(plan->db, error)) &&
           db_execute(plan->db, db_planned_once(insert), error);
}

/* A reference may come in a later batch than the runs that name it. */
static bool insert_all(const Plan *plan, Error *error)
{
    const NewExperiments *all = plan->all;
    Buffer rows = {0};
    bool inserted = true;
    for (size_t i = 0; inserted && i < all->count; i++) {
        if (all->items[i].id)
            append_row(&rows, &all->items[i], &plan->links[i]);
        if (rows.size >= BATCH_BYTES || (rows.size && i + 1 == all->count)) {
            buffer_append_text(&rows, "]");
            inserted = insert_rows(plan, buffer_text(&rows), error);
            buffer_clear(&rows);
        }
    }
    buffer_free(&rows);
    return inserted;
}

static bool prepare_for_references(Db *db, const NewExperiments *all, Error *error)
{
    for (size_t i = 0; i < all->count; i++)
        if (all->items[i].wants_reference)
            return experiments_lock_references(db, error) &&
                   db_execute(db, SQL("SET CONSTRAINTS experiments_reference DEFERRED"), error);
    return true;
}

bool submissions_store(Db *db, NewExperiments *experiments, Error *error)
{
    Plan plan = {db, experiments, .links = alloc_zeroed(experiments->count, sizeof(Links))};
    bool planned = prepare_for_references(db, experiments, error) && look_up(&plan, error) &&
                   assign_ids(&plan, error);
    if (planned)
        link_all(&plan);
    bool stored = planned && insert_all(&plan, error);
    text_map_free(&plan.identities);
    text_map_free(&plan.references);
    text_map_free(&plan.leaders);
    free(plan.links);
    return stored;
}
