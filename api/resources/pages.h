/* The files that are built into the server: the dashboard and /openapi.yaml. */
#pragma once

#include "api/http/request.h"

Handler get_index, get_asset, get_openapi;
