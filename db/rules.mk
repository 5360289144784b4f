$(call objects_of,db/migrate.c): $(wildcard db/migrations/*.sql)
