/* Binaries and inputs: /v1/artifacts. */
#pragma once

#include "api/http/request.h"

Handler post_artifact, get_artifact;
