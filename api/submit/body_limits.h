/* The bodies that routes take, by the operator's limits. */
#pragma once

#include "api/http/body.h"

BodyLimiter definition_body; /* JSON, or a form with uploads */
BodyLimiter json_body;       /* JSON alone */
BodyLimiter file_body;       /* bytes, or a form with one upload */
