/* The mailbox through which the simulator calls a user's module. */
#pragma once

#define AXP_DECLARATIONS_ONLY
#include "include/axpsim_module.h"
