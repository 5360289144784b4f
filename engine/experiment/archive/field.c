#include "experiment/archive/field.h"

#include <stdlib.h>

#include "base/text.h"

#define FIELD "input.archive"

static bool replace_by_files(Input *input, ArchiveOpener opener, Error *error)
{
    char *reference = text_trim(input->archive);
    Digest digest;
    bool is_digest = digest_parse(reference, &digest);
    free(reference);
    if (!is_digest)
        return error_set(error, ERROR_INPUT,
                         "\"%.80s\" is not \"" ARTIFACT_PREFIX
                         "\" and the 64 digits of an uploaded file",
                         input->archive);
    const TextMap *files = opener.open(opener.context, &digest, error);
    if (!files)
        return false;
    for (size_t i = 0; i < files->count; i++)
        if (!text_map_get(&input->files, files->entries[i].key))
            text_map_set(&input->files, files->entries[i].key, files->entries[i].value);
    free(input->archive);
    input->archive = NULL;
    return true;
}

Definition *archive_field_parse(const cJSON *draft, const Limits *limits, ArchiveOpener opener,
                                Error *error)
{
    Definition *packed = definition_parse(draft, limits, error);
    if (!packed || !packed->input.archive)
        return packed;
    Definition *definition = NULL;
    Error cause;
    if (replace_by_files(&packed->input, opener, &cause)) {
        cJSON *unpacked = definition_to_json(packed);
        definition = definition_parse(unpacked, limits, error);
        cJSON_Delete(unpacked);
    } else {
        error_format(error, cause.kind, FIELD, FIELD ": %s", cause.message);
    }
    definition_free(packed);
    return definition;
}
