/* What this server offers: /v1/policies, /v1/presets and /v1/examples. */
#pragma once

#include "api/http/request.h"

Handler list_policies, list_presets, list_examples;
