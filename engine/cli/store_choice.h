/* Which folder `axpsim run` keeps its profiles in. */
#pragma once

#include "cli/arguments.h"
#include "store/folder.h"

/* Opens the first of --store, $AXPSIM_STORE and the user's cache folder. The store stays zeroed for
 * "none", or if the cache folder cannot be used; only a folder that the user named is an error. */
bool store_choose(const Arguments *arguments, StoreFolder *folder, Store *store, Error *error);
