/* How the service is doing: /v1/workers and /healthz. */
#pragma once

#include "api/http/request.h"

Handler list_workers, get_health;
