/* GET /metrics, for Prometheus. */
#pragma once

#include "api/http/request.h"

Handler get_metrics;
