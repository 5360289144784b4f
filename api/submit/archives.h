/* Archives of inputs, whether they came with the request or are stored. Their files join the
 * request's uploads, and each archive is unpacked once however many runs name it. */
#pragma once

#include "api/submit/uploads.h"
#include "experiment/definition.h"

/* The contents last as long as the uploads. */
typedef bool ArchiveVisitor(void *context, const char *path, Extent contents, Error *error);

/* Unpacks one, and calls `visit` with each file until a call fails. No file joins the uploads. */
bool archives_each_file(const Digest *digest, const Limits *limits, Uploads *uploads, Db *db,
                        ArchiveVisitor *visit, void *context, Error *error);

/* definition_parse for a client's draft. Call it before uploads_store. */
Definition *archives_parse_definition(const cJSON *draft, const Limits *limits, Uploads *uploads,
                                      Db *db, Error *error);
