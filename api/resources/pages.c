#include "api/resources/pages.h"

#include "base/embed.h"

EMBED_TEXT(index_page, "api/resources/index.html");
EMBED_TEXT(openapi_document, "openapi.yaml");

void get_index(Request *request)
{
    reply_text(&request->reply, MHD_HTTP_OK, "text/html; charset=utf-8", index_page);
}

void get_openapi(Request *request)
{
    reply_text(&request->reply, MHD_HTTP_OK, "application/yaml", openapi_document);
}
