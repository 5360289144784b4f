#include "api/resources/pages.h"

#include <string.h>

#include "api/resources/assets.h"
#include "base/embed.h"

/* Nothing inline, nothing from elsewhere, and no way for a script to turn text into markup. */
#define PAGE_POLICY                                                                              \
    "default-src 'none'; script-src 'self'; style-src 'self'; img-src 'self'; font-src 'self'; " \
    "connect-src 'self'; base-uri 'none'; form-action 'none'; frame-ancestors 'none'; "          \
    "require-trusted-types-for 'script'; trusted-types 'none'"

EMBED_TEXT(openapi_document, "openapi.yaml");

static void reply_asset(Reply *reply, const char *name)
{
    const Asset *asset = assets;
    while (asset->name && strcmp(asset->name, name) != 0)
        asset++;
    if (!asset->name) {
        reply_problem(reply, MHD_HTTP_NOT_FOUND,
                      "the dashboard has no file '%s'; reload the page if the server was upgraded",
                      name);
        return;
    }
    reply_bytes(reply, MHD_HTTP_OK, asset->type, asset->contents);
    reply_header(reply, "Content-Security-Policy", PAGE_POLICY);
    if (asset->immutable)
        reply_header(reply, MHD_HTTP_HEADER_CACHE_CONTROL, "max-age=31536000, immutable");
}

void get_index(Request *request)
{
    reply_asset(&request->reply, "index.html");
}

void get_asset(Request *request)
{
    reply_asset(&request->reply, request->tail);
}

void get_openapi(Request *request)
{
    reply_text(&request->reply, MHD_HTTP_OK, "application/yaml", openapi_document);
}
