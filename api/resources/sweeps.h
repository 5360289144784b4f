/* /v1/sweeps and /v1/sweeps/{id}. */
#pragma once

#include "api/http/request.h"

Handler post_sweep, check_sweep, list_sweeps, get_sweep, cancel_sweep, delete_sweep;

/* A row of sweeps_select, which the caller frees. If NULL, it has answered. */
DbRows *sweep_find(Request *request, int64_t id);
