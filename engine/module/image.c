#include "module/image.h"

#include <inttypes.h>
#include <stdarg.h>
#include <stdio.h>
#include <string.h>

#include "base/alloc.h"
#include "base/text.h"
#include "guest/loader/binary.h"
#include "uarch/cache/levels.h"

enum { KEPT_LOG = 1 << 20, LONGEST_NAME = 64 };

#define BUILD_ADVICE "Include axpsim_module.h, and build with alpha-linux-gnu-gcc -O2 -static"

static const struct {
    const char *name;
    unsigned required; /* a bit for each function */
} kinds[] = {
    [MODULE_PREDICTOR] = {"predictor", 1 << AXP_DO_PREDICT | 1 << AXP_DO_TRAIN},
    [MODULE_PREFETCHER] = {"prefetcher", 1 << AXP_DO_ACCESS},
    [MODULE_REPLACEMENT] = {"replacement policy", 1 << AXP_DO_INSERT | 1 << AXP_DO_VICTIM},
};

bool module_check(const ModuleSite *site, Bytes binary, Error *error)
{
    BinaryInfo info;
    Error fault = {0};
    const char *cause = fault.message;
    if (!binary_inspect(binary, &info, &fault)) {
        /* The loader's second sentence tells how to build a program, not a module. */
        char *end = strstr(fault.message, ". ");
        if (end)
            end[1] = '\0';
    } else if (!memmem(binary.data, binary.size, AXP_SIGNATURE, strlen(AXP_SIGNATURE))) {
        cause = "It was not built with this release's axpsim_module.h.";
    } else if (info.dynamic) {
        cause = "It is linked dynamically.";
    } else {
        return true;
    }
    return error_in_field(error, site->field, "%s: the file is no module. %s " BUILD_ADVICE,
                          site->field, cause);
}

void image_fail(ModuleImage *image, ErrorKind kind, const char *format, ...)
{
    char cause[sizeof image->failure.message];
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(cause, sizeof cause, format, arguments);
    va_end(arguments);
    pthread_mutex_lock(&image->lock);
    if (!image->failed)
        error_format(&image->failure, kind, image->site.field, "%s: the module %s",
                     image->site.field, cause);
    image->failed = true;
    pthread_mutex_unlock(&image->lock);
}

/* Nothing is kept after a failure, so that the log ends where that came. */
void image_log(void *context, int stream, uint64_t offset, Bytes bytes)
{
    (void)stream, (void)offset;
    ModuleImage *image = context;
    Buffer *log = &image->log;
    pthread_mutex_lock(&image->lock);
    if (!image->failed)
        buffer_append(log, bytes.data, bytes.size);
    if (log->size > 2 * (size_t)KEPT_LOG) {
        memmove(log->data, log->data + log->size - KEPT_LOG, KEPT_LOG);
        log->size = KEPT_LOG;
    }
    pthread_mutex_unlock(&image->lock);
}

static void describe_site(ModuleImage *image, const MachineConfig *config)
{
    const ModuleSite *site = &image->site;
    bool is_cache = site->kind != MODULE_PREDICTOR;
    uint32_t ways = is_cache ? config->levels[site->level].ways : 0;
    TextList *environment = &image->environment;
    text_list_printf(environment, "cache.sets=%u",
                     is_cache ? level_capacity(config, site->level) / ways : 0);
    text_list_printf(environment, "cache.ways=%u", ways);
    text_list_printf(environment, "cache.line=%u", is_cache ? level_line(config, site->level) : 0);
    for (size_t i = 0; i < site->parameters->count; i++)
        text_list_printf(environment, "parameter.%s=%s", site->parameters->entries[i].key,
                         site->parameters->entries[i].value);
}

static void read_names(ModuleImage *image, const char *what, const uint64_t *addresses,
                       uint64_t count, uint64_t most, TextList *names)
{
    if (count > most)
        image_fail(image, ERROR_GUEST, "asks for %" PRIu64 " %ss, and the limit is %" PRIu64 ".",
                   count, what, most);
    for (uint64_t i = 0; i < count && !image->failed; i++) {
        char name[LONGEST_NAME + 2] = "";
        size_t length = 0;
        while (
            length <= LONGEST_NAME &&
            memory_read(&image->started->guest->memory, addresses[i] + length, &name[length], 1) &&
            name[length])
            length++;
        if (module_name_is_valid(name))
            text_list_add(names, name);
        else
            image_fail(image, ERROR_GUEST, "names a %s \"%s\"; " MODULE_NAME_RULE ".", what, name);
    }
}

static void read_declarations(ModuleImage *image)
{
    const AxpMailbox *mailbox = image->started->mailbox;
    unsigned missing = kinds[image->site.kind].required & ~(unsigned)mailbox->defined;
    if (missing)
        image_fail(image, ERROR_INPUT, "does not define %s, which a %s must.",
                   instance_function_name(__builtin_ctz(missing)), kinds[image->site.kind].name);
    read_names(image, "counter", mailbox->counter_names, mailbox->counter_count, AXP_MOST_COUNTERS,
               &image->counter_names);
    read_names(image, "parameter", mailbox->parameter_names, mailbox->parameter_count,
               AXP_MOST_PARAMETERS, &image->parameter_names);
    image->site.choice->counters = text_list_items(&image->counter_names);
}

ModuleImage *module_load(const MachineConfig *config, const ModuleSite *site,
                         const ModuleSpec *spec)
{
    static const char *const no_arguments[] = {NULL};
    ModuleImage *image = site->choice->image = alloc_zeroed(1, sizeof *image);
    image->site = *site;
    image->interpret = spec->interpret;
    pthread_mutex_init(&image->lock, NULL);
    describe_site(image, config);
    image->spec = (GuestSpec){spec->binary, no_arguments, text_list_items(&image->environment),
                              .limits = {spec->memory, spec->output}};
    image->failed = !module_check(site, spec->binary, &image->failure);
    if (!image->failed)
        image->started = instance_start(image);
    if (!image->failed)
        read_declarations(image);
    return image;
}

void module_unload(ModuleImage *image)
{
    instance_destroy(image->started);
    text_list_free(&image->environment);
    text_list_free(&image->counter_names);
    text_list_free(&image->parameter_names);
    buffer_free(&image->log);
    pthread_mutex_destroy(&image->lock);
    free(image);
}

const char *const *module_parameters(const ModuleImage *image)
{
    return text_list_items(&image->parameter_names);
}

bool module_has_failed(ModuleImage *image, Error *error)
{
    if (!image->failed)
        return false;
    *error = image->failure;
    return true;
}

void module_add_log(ModuleImage *image, TextMap *files)
{
    if (!image->log.size)
        return;
    Buffer text = {0};
    text_append_valid(&text, buffer_bytes(&image->log));
    char *name = alloc_format("%s.log", image->site.field);
    text_map_set(files, name, buffer_text(&text));
    free(name);
    buffer_free(&text);
}
