#include "api/submit/creation.h"

#include <string.h>

#include "api/submit/intake.h"
#include "api/submit/usage_quotas.h"
#include "db/queries/idempotency.h"

#define KEY_HEADER "Idempotency-Key"

enum { LONGEST_KEY = 255 };

typedef struct {
    Request *request;
    const Creation *creation;
    void *state;
    Posted posted;
    IdempotencyKey key; /* its text is NULL if the request has none */
} Attempt;

static bool check_key(const char *key, Error *error)
{
    size_t length = 0;
    while (key[length] >= ' ' && key[length] <= '~')
        length++;
    return (length && length <= LONGEST_KEY && !key[length]) ||
           error_in_field(error, KEY_HEADER,
                          KEY_HEADER " must be 1 to %d printable ASCII characters, such as a UUID",
                          LONGEST_KEY);
}

static void hash_json(Hasher *hasher, const cJSON *json)
{
    char *text = json_print(json);
    hasher_add(hasher, bytes_of_text(text));
    free(text);
}

/* A draft names uploads by their digests, and keeps nothing of a form's boundary. */
static Digest fingerprint(const char *collection, const Posted *posted)
{
    Hasher hasher;
    hasher_init(&hasher);
    hasher_add(&hasher, bytes_of_text(collection));
    hash_json(&hasher, posted->draft);
    hash_json(&hasher, posted->extras);
    return hasher_finish(&hasher);
}

static bool read_request(Attempt *attempt, Error *error)
{
    static const ExtraField no_extras[] = {{0}};
    Request *request = attempt->request;
    const Creation *creation = attempt->creation;
    Posted *posted = &attempt->posted;
    const char *key = request_header(request, KEY_HEADER);
    if (key && !check_key(key, error))
        return false;
    posted->extras = cJSON_CreateObject();
    posted->draft =
        intake_read(&request->body, &request->service->limits, &posted->uploads,
                    creation->extras ? creation->extras : no_extras, posted->extras, error);
    if (posted->draft && key)
        attempt->key =
            (IdempotencyKey){request->owner, key, fingerprint(creation->collection, posted)};
    return posted->draft != NULL;
}

/* Sets request->id to what an earlier request made under the same key, or to 0. */
static bool recall(Attempt *attempt, Error *error)
{
    Request *request = attempt->request;
    bool same;
    request->id = 0;
    if (!attempt->key.text)
        return true;
    if (!idempotency_find(request->db, &attempt->key, &request->id, &same, error))
        return false;
    if (request->id && !same)
        return error_in_field(error, KEY_HEADER,
                              "this " KEY_HEADER " came with a different request before: repeat "
                              "that one exactly, or choose a new key");
    if (request->id)
        reply_header(&request->reply, "Idempotent-Replayed", "true");
    return true;
}

static bool store(Attempt *attempt, Error *error)
{
    Request *request = attempt->request;
    return uploads_store(&attempt->posted.uploads, request->db, error) &&
           attempt->creation->store(request, attempt->state, error) &&
           (!attempt->key.text ||
            idempotency_record(request->db, &attempt->key, request->id, error)) &&
           usage_quotas_charge(request, &attempt->posted.uploads, error) &&
           usage_quotas_count_work(request, error);
}

static bool create(Attempt *attempt, Error *error)
{
    Request *request = attempt->request;
    if (!attempt->creation->check(request, attempt->state, &attempt->posted, error) ||
        !usage_quotas_admit(request, &attempt->posted.uploads, error))
        return false;
    /* Of two that race, the second waits for the lock, and then finds what the first has made. */
    Db *db = request->db;
    bool made = db_begin(db, error) &&
                (!attempt->key.text || idempotency_lock(db, &attempt->key, error)) &&
                recall(attempt, error) && (request->id || store(attempt, error));
    return db_end(db, made, error);
}

static void attempt_free(Attempt *attempt)
{
    cJSON_Delete(attempt->posted.draft);
    cJSON_Delete(attempt->posted.extras);
    uploads_free(&attempt->posted.uploads);
}

void creation_handle(Request *request, const Creation *creation, void *state)
{
    Error error;
    Attempt attempt = {.request = request, .creation = creation, .state = state};
    if (!read_request(&attempt, &error)) {
        reply_error(&request->reply, &error);
    } else if (recall(&attempt, &error) && (request->id || create(&attempt, &error))) {
        reply_header(&request->reply, MHD_HTTP_HEADER_LOCATION, "%s/%" PRId64, creation->collection,
                     request->id);
        request->handler = creation->show;
        creation->show(request);
    } else if (!request->reply.status) {
        reply_error_as(&request->reply, MHD_HTTP_UNPROCESSABLE_CONTENT, &error);
    }
    attempt_free(&attempt);
}

void creation_preview(Request *request, const Creation *creation, void *state)
{
    Error error;
    Attempt attempt = {.request = request, .creation = creation, .state = state};
    if (!read_request(&attempt, &error))
        reply_error(&request->reply, &error);
    else if (creation->check(request, state, &attempt.posted, &error))
        reply_json(&request->reply, MHD_HTTP_OK, creation->preview(state));
    else
        reply_error_as(&request->reply, MHD_HTTP_UNPROCESSABLE_CONTENT, &error);
    attempt_free(&attempt);
}
