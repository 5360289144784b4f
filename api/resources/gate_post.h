/* POST /v1/gates: from a request to a stored gate and its first runs. */
#pragma once

#include "api/http/request.h"

Handler post_gate;
