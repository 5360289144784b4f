#include "api/resources/artifacts.h"

#include "api/submit/usage_quotas.h"
#include "db/queries/artifacts.h"
#include "experiment/definition.h"

static bool find_contents(const Body *body, Extent *contents, const char **name, Error *error)
{
    if (!body->is_multipart) {
        *contents = spool_whole(&body->spool);
        return true;
    }
    if (body->form.count != 1 || !body->form.parts[0].filename)
        return error_set(
            error, ERROR_INPUT,
            "the form must have exactly one part, an upload, as in curl -F file=@a.out");
    *contents = body_part(body, &body->form.parts[0]);
    *name = *name ? *name : body->form.parts[0].filename;
    return true;
}

static void reply_stored(Reply *reply, const Upload *upload, const char *name)
{
    char *id = alloc_format(ARTIFACT_PREFIX "%s", upload->digest.hex);
    cJSON *artifact = cJSON_CreateObject();
    json_set_text(artifact, "id", id);
    json_set_text(artifact, "sha256", upload->digest.hex);
    json_set_count(artifact, "size", upload->extent.size);
    json_set_text(artifact, "name", name);
    free(id);
    reply_header(reply, MHD_HTTP_HEADER_LOCATION, "/v1/artifacts/%s", upload->digest.hex);
    reply_json(reply, upload->is_new ? MHD_HTTP_CREATED : MHD_HTTP_OK, artifact);
}

void post_artifact(Request *request)
{
    Error error;
    Extent contents;
    Digest digest;
    Uploads uploads = {0};
    const char *name = fields_get(&request->query, "name");
    bool read = find_contents(&request->body, &contents, &name, &error) &&
                uploads_add(&uploads, contents, &digest, &error);
    if (read)
        file_names_note(&uploads.names, "", digest.hex, name);
    bool stored = read && usage_quotas_admit(request, &uploads, &error) &&
                  db_begin(request->db, &error) && uploads_store(&uploads, request->db, &error) &&
                  usage_quotas_charge(request, &uploads, &error);
    if (db_end(request->db, stored, &error))
        reply_stored(&request->reply, uploads_find(&uploads, &digest),
                     file_names_of_digest(&uploads.names, &digest));
    else if (!request->reply.status)
        reply_error(&request->reply, &error);
    uploads_free(&uploads);
}

static bool read_chunk(void *digest, Db *db, uint64_t offset, Buffer *piece, Error *error)
{
    return artifacts_read_chunk(db, digest, offset, piece, error);
}

void get_artifact(Request *request)
{
    Reply *reply = &request->reply;
    Error error;
    Digest digest;
    int64_t size;
    if (!digest_parse(request->tail, &digest)) {
        reply_problem(reply, MHD_HTTP_NOT_FOUND,
                      "'%s' names no artifact: a SHA-256 has 64 hexadecimal digits", request->tail);
    } else if (!artifacts_size(request->db, &digest, &size, &error)) {
        reply_error(reply, &error);
    } else if (size < 0) {
        reply_problem(reply, MHD_HTTP_NOT_FOUND, "there is no artifact %s", digest.hex);
    } else {
        Stream stream = {read_chunk, free, alloc_copy(&digest, sizeof digest), (uint64_t)size};
        reply_header(reply, MHD_HTTP_HEADER_CONTENT_DISPOSITION, "attachment");
        reply_stream(reply, TYPE_BYTES, stream, request->db);
    }
}
