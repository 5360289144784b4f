#include "cli/remote/libcurl.h"

#include <stddef.h>

#include "base/on_demand.h"

static Libcurl functions;

static void find_functions(OnDemand *library)
{
#define FIND(name) functions.curl_##name = on_demand_find(library, "curl_" #name);
    LIBCURL_FUNCTIONS(FIND)
#undef FIND
}

const Libcurl *libcurl_load(Error *error)
{
    static OnDemand library = {"libcurl.so.4", "--server", .find_functions = find_functions};
    return on_demand_load(&library, error) ? &functions : NULL;
}
