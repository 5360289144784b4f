#include "analysis/compare/titles.h"

#include <inttypes.h>
#include <string.h>

#include "analysis/compare/settings.h"
#include "base/alloc.h"
#include "experiment/definition.h"

enum { MOST_SETTINGS_SHOWN = 6 };

static const DefinitionPart parts[FACET_COUNT] = {
    [FACET_PROGRAM] = PART_PROGRAM, [FACET_INPUT] = PART_INPUT,   [FACET_WORKLOAD] = PART_INPUT,
    [FACET_MACHINE] = PART_MACHINE, [FACET_METHOD] = PART_METHOD,
};

typedef struct {
    Settings settings;
    const char *head;
    bool is_named; /* its head is a user's word, which stands for its settings */
} Entry;

typedef struct {
    Runs *runs;
    FacetName name;
    Kind *kinds;
    Entry *entries; /* one for each kind */
    size_t count;
    TextMap differing; /* the keys of head_and_path for which kinds of one head differ */
} Titling;

static Settings settings_of_kind(const Kind *kind, FacetName name, cJSON *defaults,
                                 const TextMap *wanted)
{
    const Run *run = kind->runs[0];
    return settings_of((SettingsSource){run->definition, run->file_names, defaults}, parts[name],
                       wanted);
}

/* Each kind gets its value of every setting that any has changed. */
static void read_settings(Titling *titling)
{
    cJSON *defaults = cJSON_CreateObject();
    TextMap wanted = {0};
    text_map_set(&wanted, settings_head_path(parts[titling->name]), "");
    for (size_t i = 0; i < titling->count; i++) {
        Settings changes = settings_of_kind(&titling->kinds[i], titling->name, defaults, NULL);
        for (size_t j = 0; j < changes.count; j++)
            text_map_set(&wanted, changes.items[j].path, "");
        settings_free(&changes);
    }
    for (size_t i = 0; i < titling->count; i++)
        titling->entries[i].settings =
            settings_of_kind(&titling->kinds[i], titling->name, defaults, &wanted);
    text_map_free(&wanted);
    cJSON_Delete(defaults);
}

static void note_shared(const Titling *titling)
{
    const Settings *first = &titling->entries[0].settings;
    for (const Setting *setting = first->items; setting < first->items + first->count; setting++) {
        bool in_all = true;
        for (size_t i = 1; in_all && i < titling->count; i++) {
            const Setting *other = settings_find(&titling->entries[i].settings, setting->path);
            in_all = other && strcmp(other->key, setting->key) == 0;
        }
        if (in_all)
            text_map_set(&titling->runs->shared, setting->path, setting->text);
    }
}

/* The one name that its runs have, or NULL. `*mixed` is set if they have several. */
static const char *name_of_runs(const Kind *kind, bool only_cases, bool *mixed)
{
    const char *name = NULL;
    for (size_t i = 0; i < kind->count; i++) {
        const Run *run = kind->runs[i];
        if (!run->name || (only_cases && !run->named_by_case))
            continue;
        *mixed |= name && strcmp(name, run->name) != 0;
        name = run->name;
    }
    return name;
}

/* The runs' names are the heads if they go with this facet: each kind has one, and they differ. */
static bool name_after_runs(const Titling *titling, bool only_cases)
{
    const char *first = NULL;
    bool mixed = false, differ = false;
    for (size_t i = 0; i < titling->count; i++) {
        const char *name = name_of_runs(&titling->kinds[i], only_cases, &mixed);
        differ |= name && first && strcmp(name, first) != 0;
        first = first ? first : name;
    }
    for (size_t i = 0; differ && !mixed && i < titling->count; i++) {
        const char *name = name_of_runs(&titling->kinds[i], only_cases, &mixed);
        if (name)
            titling->entries[i] = (Entry){titling->entries[i].settings, name, true};
    }
    return differ && !mixed;
}

/* Builds are often all called a.out, and one that was posted by its hash may have no name. */
static bool heads_tell_apart(const Titling *titling)
{
    TextMap heads = {0};
    for (size_t i = 0; i < titling->count; i++)
        if (strstr(titling->entries[i].head, ARTIFACT_PREFIX) != titling->entries[i].head)
            text_map_set(&heads, titling->entries[i].head, "");
    bool apart = heads.count == titling->count;
    text_map_free(&heads);
    return apart;
}

static void choose_heads(const Titling *titling)
{
    for (size_t i = 0; i < titling->count; i++) {
        Entry *entry = &titling->entries[i];
        const Run *run = titling->kinds[i].runs[0];
        const Setting *head =
            settings_find(&entry->settings, settings_head_path(parts[titling->name]));
        const char *file = json_get_text(run->file_names, "config");
        entry->is_named = titling->name == FACET_MACHINE && file;
        entry->head = entry->is_named ? file
                      : titling->name == FACET_WORKLOAD
                          ? runs_kind(titling->runs, run, FACET_PROGRAM)->title
                      : head ? head->text
                             : "";
    }
    if (!name_after_runs(titling, true) && titling->name == FACET_PROGRAM &&
        !heads_tell_apart(titling))
        name_after_runs(titling, false);
}

static char *head_and_path(const Entry *entry, const Setting *setting)
{
    return alloc_format("%s\n%s", entry->head, setting->path);
}

static void note_differences(Titling *titling)
{
    TextMap firsts = {0};
    for (const Entry *entry = titling->entries; entry < titling->entries + titling->count;
         entry++) {
        for (size_t i = 0; i < entry->settings.count; i++) {
            const Setting *setting = &entry->settings.items[i];
            char *key = head_and_path(entry, setting);
            const char *first = text_map_get(&firsts, key);
            if (!first)
                text_map_set(&firsts, key, setting->key);
            else if (strcmp(first, setting->key) != 0)
                text_map_set(&titling->differing, key, "");
            free(key);
        }
    }
    text_map_free(&firsts);
}

static bool sets_apart(const Titling *titling, const Entry *entry, const Setting *setting)
{
    if (titling->name == FACET_PROGRAM || text_map_get(&titling->runs->shared, setting->path))
        return false;
    char *key = head_and_path(entry, setting);
    bool differs = text_map_get(&titling->differing, key);
    free(key);
    return differs || (!entry->is_named && !setting->is_default);
}

/* A machine is not called by its preset's name alone unless it is that preset, or others differ
 * from it in nothing but the preset. */
static bool is_modified_preset(const Titling *titling, const Entry *entry)
{
    bool changed = false;
    for (size_t i = 0; i < entry->settings.count; i++)
        changed |= !entry->settings.items[i].is_default;
    return titling->name == FACET_MACHINE && titling->count == 1 && changed && !entry->is_named;
}

/* Where many settings differ, the defaults among them would crowd out the changes. */
static char *make_title(const Titling *titling, const Entry *entry, const char *left_out)
{
    const Setting *first = entry->settings.items, *end = first + entry->settings.count;
    size_t apart = 0, count = 0;
    for (const Setting *setting = first; setting < end; setting++)
        apart += sets_apart(titling, entry, setting);
    Buffer list = {0};
    for (const Setting *setting = first; setting < end; setting++)
        if (sets_apart(titling, entry, setting) &&
            (apart <= MOST_SETTINGS_SHOWN || !setting->is_default) &&
            !(left_out && strstr(setting->path, left_out) == setting->path) &&
            count++ < MOST_SETTINGS_SHOWN)
            buffer_printf(&list, "%s%s=%s", list.size ? ", " : "",
                          settings_short_path(setting->path), setting->text);
    if (count > MOST_SETTINGS_SHOWN)
        buffer_printf(&list, ", and %zu more", count - MOST_SETTINGS_SHOWN);
    if (is_modified_preset(titling, entry))
        buffer_append_text(&list, "modified");
    char *title = !*entry->head ? alloc_text(list.size               ? buffer_text(&list)
                                             : entry->settings.count ? "the shared input"
                                                                     : "no input")
                  : list.size   ? alloc_format("%s (%s)", entry->head, buffer_text(&list))
                                : alloc_text(entry->head);
    buffer_free(&list);
    return title;
}

static void title_kind(const Titling *titling, size_t index, TextMap *taken)
{
    Kind *kind = &titling->kinds[index];
    const Entry *entry = &titling->entries[index];
    char *title = make_title(titling, entry, NULL);
    kind->title = text_map_get(taken, title)
                      ? alloc_format("%s as in experiment %" PRId64, title, kind->runs[0]->id)
                      : alloc_text(title);
    text_map_set(taken, kind->title, "");
    free(title);
    if (titling->name == FACET_METHOD)
        kind->curve = make_title(titling, entry, "budget.");
    for (size_t i = 0; i < entry->settings.count; i++) {
        const Setting *setting = &entry->settings.items[i];
        if (!text_map_get(&titling->runs->shared, setting->path))
            text_map_set(&kind->settings, setting->path, setting->text);
    }
}

static void title_facet(Runs *runs, FacetName name)
{
    Facet *facet = &runs->facets[name];
    Titling titling = {runs, name, facet->kinds, alloc_zeroed(facet->count, sizeof(Entry)),
                       .count = facet->count};
    read_settings(&titling);
    note_shared(&titling);
    choose_heads(&titling);
    note_differences(&titling);
    TextMap taken = {0};
    for (size_t i = 0; i < facet->count; i++)
        title_kind(&titling, i, &taken);
    for (size_t i = 0; i < facet->count; i++)
        settings_free(&titling.entries[i].settings);
    text_map_free(&taken);
    text_map_free(&titling.differing);
    free(titling.entries);
}

void titles_give(Runs *runs)
{
    static const FacetName titled[] = {FACET_PROGRAM, FACET_INPUT, FACET_WORKLOAD, FACET_MACHINE,
                                       FACET_METHOD};
    for (size_t i = 0; runs->count && i < COUNT_OF(titled); i++)
        title_facet(runs, titled[i]);
}

/* The head and the settings of "HEAD (PATH=VALUE, ...)", by their full paths. False if it ends with
 * "and N more". */
static bool parse_title(const char *title, FacetName facet, TextMap *given)
{
    const char *head_path = settings_head_path(parts[facet]);
    char *copy = alloc_text(title), *rest = strstr(copy, " (");
    bool is_whole = true;
    if (rest && copy[strlen(copy) - 1] == ')') {
        copy[strlen(copy) - 1] = '\0';
        *rest = '\0';
        for (rest += 2; rest;) {
            char *value = strsep(&rest, ","), *path = strsep(&value, "=");
            path += strspn(path, " ");
            char *name = strstr(path, ".name");
            if (name && !name[strlen(".name")])
                *name = '\0';
            int prefix = strstr(path, "budget.") == path ? 0 : (int)strcspn(head_path, ".") + 1;
            char *full = alloc_format("%.*s%s", prefix, head_path, path);
            if (!value && strstr(path, "and ") == path)
                is_whole = false;
            else
                text_map_set(given, full, value ? value : "");
            free(full);
        }
    }
    text_map_set(given, head_path, copy);
    free(copy);
    return is_whole;
}

static bool fits(const Settings *settings, const TextMap *given, const TextMap *shared,
                 bool is_whole)
{
    size_t matched = 0;
    for (const Setting *own = settings->items; own < settings->items + settings->count; own++) {
        const char *value = text_map_get(given, own->path);
        bool is_needed = is_whole && !own->is_default && !text_map_get(shared, own->path);
        if (value ? strcmp(value, own->text) != 0 : is_needed)
            return false;
        matched += value != NULL;
    }
    return matched == given->count;
}

const Kind *titles_find(const Runs *runs, FacetName facet, const char *title)
{
    const Kind *first = runs->facets[facet].kinds, *end = first + runs->facets[facet].count;
    for (const Kind *kind = first; kind < end; kind++)
        if (strcmp(kind->title, title) == 0)
            return kind;
    TextMap given = {0};
    bool is_whole = parse_title(title, facet, &given);
    cJSON *defaults = cJSON_CreateObject();
    const Kind *found = NULL;
    for (const Kind *kind = first; !found && kind < end; kind++) {
        Settings settings = settings_of_kind(kind, facet, defaults, &given);
        found = fits(&settings, &given, &runs->shared, is_whole) ? kind : NULL;
        settings_free(&settings);
    }
    cJSON_Delete(defaults);
    text_map_free(&given);
    return found;
}
