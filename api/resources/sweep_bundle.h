/* GET /v1/sweeps/{id}/bundle: a sweep as one archive, packed as the client takes it. */
#pragma once

#include "api/http/request.h"

Handler get_sweep_bundle;
