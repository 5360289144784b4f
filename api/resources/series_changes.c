#include "api/resources/series_changes.h"

#include <string.h>

#include "api/auth/caller.h"
#include "api/gates/step.h"
#include "api/resources/series.h"
#include "db/queries/series.h"

enum { MOST_MEMBERS = 1000, LONGEST_MEMBER = 200 };

bool series_may_move_baseline(Request *request, Row gate)
{
    const char *owner = db_text(gate.rows, gate.index, "series_owner");
    bool may = request->caller->role == ROLE_ADMIN || strcmp(request->owner, owner) == 0;
    cJSON *members = row_json(gate, "series_members");
    for (const cJSON *member = members->child; member; member = member->next)
        may |= strcmp(request->owner, member->valuestring) == 0;
    cJSON_Delete(members);
    if (may)
        return true;
    if (*owner)
        reply_problem(&request->reply, MHD_HTTP_FORBIDDEN,
                      "this series belongs to '%s': only that token, one that it has named in the "
                      "series' members, or an admin may accept, pin or unpin in it",
                      owner);
    else
        reply_problem(&request->reply, MHD_HTTP_FORBIDDEN,
                      "this series was made without a token: only one of its members or an admin "
                      "may accept, pin or unpin in it");
    return false;
}

static bool check_change(const cJSON *change, Error *error)
{
    const cJSON *members = json_get(change, "members");
    if (!cJSON_IsArray(members) || cJSON_GetArraySize(change) != 1)
        return error_in_field(error, "members",
                              "members: send just a list of tokens' names, as in "
                              "{\"members\": [\"ann\"]}");
    for (const cJSON *member = members->child; member; member = member->next)
        if (!cJSON_IsString(member) || !*member->valuestring ||
            strlen(member->valuestring) > LONGEST_MEMBER)
            return error_in_field(error, "members",
                                  "members: each is a token's name, of 1 to %d bytes",
                                  LONGEST_MEMBER);
    return cJSON_GetArraySize(members) <= MOST_MEMBERS ||
           error_in_field(error, "members", "members: there are more than %d", MOST_MEMBERS);
}

static bool set_members(Request *request, int64_t series, Error *error)
{
    Buffer body = {0};
    cJSON *change = extent_read(spool_whole(&request->body.spool), 0, SIZE_MAX, &body, error)
                        ? json_parse_document(buffer_bytes(&body), JSON_DEFAULT_DEPTH, error)
                        : NULL;
    char *members =
        change && check_change(change, error) ? json_print(json_get(change, "members")) : NULL;
    bool set = members && series_set_members(request->db, series, members, error);
    free(members);
    cJSON_Delete(change);
    buffer_free(&body);
    return set;
}

/* The series that the path names. If it gives 0, it has answered. */
static int64_t find_own_series(Request *request)
{
    DbRows *rows = series_find(request);
    bool may = rows && request_may_change(request, "this series", db_text(rows, 0, "owner"));
    int64_t id = may ? db_integer(rows, 0, "id") : 0;
    db_rows_free(rows);
    return id;
}

void patch_series(Request *request)
{
    Error error;
    int64_t id = find_own_series(request);
    if (!id)
        return;
    if (!set_members(request, id, &error)) {
        reply_error_as(&request->reply, MHD_HTTP_UNPROCESSABLE_CONTENT, &error);
        return;
    }
    DbRows *rows = series_find(request);
    if (rows)
        reply_json(&request->reply, MHD_HTTP_OK, series_to_json((Row){rows, 0}));
    db_rows_free(rows);
}

void delete_series(Request *request)
{
    Error error;
    int64_t id = find_own_series(request);
    if (!id)
        return;
    DbRows *abandoned = series_delete(request->db, id, &error);
    if (abandoned) {
        gate_abandon_runs(request->db, abandoned);
        request->reply.status = MHD_HTTP_NO_CONTENT;
    } else {
        reply_error(&request->reply, &error);
    }
    db_rows_free(abandoned);
}
