#include "analysis/file_names.h"

#include <limits.h>
#include <string.h>

#include "base/alloc.h"
#include "base/text.h"
#include "experiment/draft.h"

/* A text that is JSON comes back as a tree, and a digest may be spelt in several ways. */
static char *key_of_text(const char *text)
{
    Digest digest;
    if (digest_parse(text, &digest))
        return alloc_text(digest.hex);
    cJSON *tree = strchr("{[", text[strspn(text, " \t\r\n")])
                      ? json_parse_document(bytes_of_text(text), JSON_DEFAULT_DEPTH, NULL)
                      : NULL;
    char *key = tree ? json_print(tree) : alloc_text(text);
    cJSON_Delete(tree);
    return key;
}

/* A gate's candidate keeps its own name when its baseline is the same bytes. */
static bool is_baseline(const char *path)
{
    return text_same_name(path, "baseline") || text_same_name(path, "vary.baseline");
}

void file_names_note(FileNames *names, const char *path, const char *value, const char *name)
{
    if (!name || !*name || strlen(name) > NAME_MAX || !text_is_valid(bytes_of_text(name)))
        return;
    if (text_same_name(path, "config")) {
        free(names->config);
        names->config = alloc_text(name);
        return;
    }
    char *key = key_of_text(value);
    const char *known = text_map_get(&names->by_value, key);
    const char *known_path = known ? text_map_get(&names->paths, key) : "";
    /* Two builds may well be the same bytes, and then neither name alone is right. */
    bool joins = known && strncasecmp(path, "vary.", strlen("vary.")) == 0 &&
                 strcmp(path, known_path) == 0 && strcmp(known, name) != 0 &&
                 strlen(known) <= NAME_MAX;
    char *joined = alloc_format("%s%s%s", joins ? known : "", joins ? " = " : "", name);
    if (!known || joins || (is_baseline(known_path) && *path && !is_baseline(path))) {
        text_map_set(&names->by_value, key, joined);
        text_map_set(&names->paths, key, path);
    }
    free(joined);
    free(key);
}

const char *file_names_of_digest(const FileNames *names, const Digest *digest)
{
    return text_map_get(&names->by_value, digest->hex);
}

const char *file_names_find(const FileNames *names, const cJSON *value)
{
    if (!value || !names->by_value.count)
        return NULL;
    char *key = cJSON_IsString(value) ? key_of_text(value->valuestring) : json_print(value);
    const char *name = text_map_get(&names->by_value, key);
    free(key);
    return name;
}

typedef struct {
    const FileNames *names;
    cJSON *found;
} Naming;

static void add_name(const Naming *naming, const char *path, const char *name)
{
    if (name)
        json_set_text(naming->found, path, name);
}

/* An input file's path is its name. */
static bool name_artifact(void *context, const char *field, const Digest *digest)
{
    const Naming *naming = context;
    if (strncmp(field, "input.files.", strlen("input.files.")) != 0)
        add_name(naming, field, file_names_of_digest(naming->names, digest));
    return true;
}

cJSON *file_names_of_run(const FileNames *names, const Definition *definition, const cJSON *draft,
                         const cJSON *varied)
{
    Naming naming = {names, cJSON_CreateObject()};
    if (definition) {
        definition_each_artifact(definition, name_artifact, &naming);
        add_name(&naming, "config", json_get(varied, "config") ? NULL : names->config);
    }
    add_name(&naming, "input.archive",
             file_names_find(names, json_get_path(draft, "input.archive")));
    for (const cJSON *value = varied ? varied->child : NULL; value; value = value->next) {
        const char *name = file_names_find(names, value);
        char *path = draft_full_path(value->string);
        add_name(&naming, value->string, name);
        add_name(&naming, path, name);
        free(path);
    }
    return naming.found;
}

void file_names_free(FileNames *names)
{
    text_map_free(&names->by_value);
    text_map_free(&names->paths);
    free(names->config);
}
