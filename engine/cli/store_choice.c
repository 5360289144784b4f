#include "cli/store_choice.h"

#include <string.h>

#include "base/alloc.h"

static const char *variable(const char *name)
{
    const char *value = getenv(name);
    return value && *value ? value : NULL;
}

/* By the XDG base directory specification, which ignores a relative path. */
static char *cache_folder(void)
{
    const char *cache = variable("XDG_CACHE_HOME");
    if (cache && *cache == '/')
        return alloc_format("%s/axpsim", cache);
    const char *home = variable("HOME");
    return home ? alloc_format("%s/.cache/axpsim", home) : NULL;
}

bool store_choose(const Arguments *arguments, StoreFolder *folder, Store *store, Error *error)
{
    const char *named = arguments->store ? arguments->store : variable("AXPSIM_STORE");
    uint64_t capacity = arguments->limits.profiles;
    if (!capacity || (named && strcmp(named, "none") == 0))
        return true;
    char *path = named ? alloc_text(named) : cache_folder();
    bool opened = path && store_folder_open(folder, path, capacity, error);
    free(path);
    if (opened)
        *store = store_in_folder(folder);
    return opened || !named ||
           error_set(error, ERROR_INPUT, "%s; name another folder with --store, or none",
                     error->message);
}
