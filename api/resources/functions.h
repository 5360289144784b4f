/* Where an experiment's cycles went: /v1/experiments/{id}/functions. */
#pragma once

#include "api/http/request.h"

Handler get_functions;
