/* The values that completion offers beyond those of the commands' own tables. */
#pragma once

#include "base/options/completion.h"

Suggester suggest_values;
