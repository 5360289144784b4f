#include "api/http/request.h"

#include <string.h>

const char *request_header(const Request *request, const char *name)
{
    return MHD_lookup_connection_value(request->connection, MHD_HEADER_KIND, name);
}

bool request_may_change(Request *request, const char *what, const char *owner)
{
    if (request->role == ROLE_ADMIN || strcmp(request->owner, owner) == 0)
        return true;
    if (*owner)
        reply_problem(&request->reply, MHD_HTTP_FORBIDDEN,
                      "%s belongs to '%s': only that token or an admin may change it", what, owner);
    else
        reply_problem(&request->reply, MHD_HTTP_FORBIDDEN,
                      "%s was made without a token: only an admin may change it", what);
    return false;
}
