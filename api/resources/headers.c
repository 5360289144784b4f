#include "api/resources/headers.h"

#include "base/embed.h"

EMBED_TEXT(marks_header, "include/axpsim.h");
EMBED_TEXT(module_header, "include/axpsim_module.h");

void get_marks_header(Request *request)
{
    reply_text(&request->reply, MHD_HTTP_OK, TYPE_TEXT, marks_header);
}

void get_module_header(Request *request)
{
    reply_text(&request->reply, MHD_HTTP_OK, TYPE_TEXT, module_header);
}
