/* Where an experiment's cycles went: /v1/experiments/{id}/functions, and the header whose marks
 * make a region. */
#pragma once

#include "api/http/request.h"

Handler get_functions, get_marks_header;
