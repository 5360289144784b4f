/* GET /v1/experiments: a page of JSON, or all that match as CSV. */
#pragma once

#include "api/http/request.h"

Handler list_experiments;
