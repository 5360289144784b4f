/* How the service is doing, and who the caller is: /v1/workers, /v1/queue, /v1/session, /healthz.
 */
#pragma once

#include "api/http/request.h"

Handler list_workers, get_queue, get_session, get_health;
