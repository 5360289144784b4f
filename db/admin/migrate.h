/* Brings the database up to this program's version. db/migrations/ changes tables, once and in
 * order. db/schema/ then defines every function, trigger and view, and can be applied repeatedly.
 *
 * The number of migrations is what tells an older program from a newer one. So a release that
 * changes db/schema/ also adds a migration, in which it drops whatever it no longer defines. */
#pragma once

#include "db/client/db.h"

/* Applies the missing migrations and then db/schema/, all or none, under a lock, so that any number
 * of programs may start at once. It writes nothing to a database that is up to date, and refuses
 * one that is newer than this program or that this user or connection is unfit for. */
bool migrate_schema(Db *db, Error *error);

/* Whether axpsim has used this database. A table `schema_migrations` may be another program's. */
bool migrate_find_schema(Db *db, bool *found, Error *error);

/* Fails with ERROR_INPUT if a newer program has migrated the schema since. */
bool migrate_check_schema(Db *db, Error *error);
