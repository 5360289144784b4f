/* Holds a request to those quotas of its token that the database counts: stored bytes and
 * unfinished experiments. A refusal is answered here; any other failure only sets the error. */
#pragma once

#include "api/http/request.h"
#include "api/uploads.h"

/* Before the transaction, so that uploads which cannot be kept are not written first. */
bool allowance_admit(Request *request, const Uploads *uploads, Error *error);

/* The last step of the transaction that has stored the uploads and queued the work. */
bool allowance_charge(Request *request, const Uploads *uploads, Error *error);
