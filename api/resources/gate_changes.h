/* What people do to a gate: accept, pin, unpin, cancel and delete it. */
#pragma once

#include "api/http/request.h"

Handler accept_gate, pin_gate, unpin_gate, cancel_gate, delete_gate;
