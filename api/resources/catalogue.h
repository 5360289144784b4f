/* What this server offers: /v1/options, /v1/policies, /v1/presets and /v1/examples. */
#pragma once

#include "api/http/request.h"

Handler get_options, list_policies, list_presets, list_examples;
