/* A failure as users see it. */
#include <inttypes.h>
#include <math.h>
#include <stdio.h>

#include "experiment/run.h"

static const char *unless_empty(const char *text)
{
    return text && *text ? text : NULL;
}

cJSON *failure_to_json(const Failure *failure)
{
    static const char *const kinds[] = {
        [ERROR_NONE] = "system", [ERROR_INPUT] = "input",         [ERROR_LIMIT] = "limit",
        [ERROR_GUEST] = "guest", [ERROR_CANCELLED] = "cancelled", [ERROR_SYSTEM] = "system",
    };
    char pc[24];
    snprintf(pc, sizeof pc, "0x%" PRIx64, failure->pc);

    cJSON *object = cJSON_CreateObject();
    json_set_text(object, "kind", kinds[failure->error.kind]);
    json_set_text(object, "message", failure->error.message);
    json_set_text(object, "field", unless_empty(failure->error.field));
    json_set_number(object, "signal", failure->signal ? failure->signal : NAN);
    json_set_text(object, "signal_name", unless_empty(failure->signal_name));
    json_set_text(object, "pc", failure->pc || failure->signal ? pc : NULL);
    json_set_text(object, "function", unless_empty(failure->function));
    return object;
}
