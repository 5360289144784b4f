/* The files that are built into the server: / and /openapi.yaml. */
#pragma once

#include "api/http/request.h"

Handler get_index, get_openapi;
