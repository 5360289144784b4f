#include "experiment/output_files.h"

#include <string.h>

#include "base/alloc.h"

typedef struct {
    const RunHost *host;
    TextList taken; /* the guest's files and folders at the top */
} Delivery;

static void deliver_guest_file(void *context, const GuestFile *file)
{
    Delivery *delivery = context;
    text_list_printf(&delivery->taken, "%.*s", (int)strcspn(file->path, "/"), file->path);
    delivery->host->written_file(delivery->host->context, file);
}

static bool is_taken(const Delivery *delivery, const char *name)
{
    for (size_t i = 0; i < delivery->taken.count; i++)
        if (strcmp(delivery->taken.items[i], name) == 0)
            return true;
    return false;
}

static void deliver_policy_file(const Delivery *delivery, const TextEntry *file)
{
    char *name = alloc_text(file->key);
    while (is_taken(delivery, name)) {
        char *longer = alloc_format("_%s", name);
        free(name);
        name = longer;
    }
    const RunHost *host = delivery->host;
    host->written_file(host->context, &(GuestFile){name, bytes_of_text(file->value)});
    free(name);
}

void output_files_deliver(const Guest *guest, const TextMap *policy_files, const RunHost *host)
{
    Delivery delivery = {.host = host};
    if (guest)
        guest_each_written_file(guest, deliver_guest_file, &delivery);
    for (size_t i = 0; i < policy_files->count; i++)
        deliver_policy_file(&delivery, &policy_files->entries[i]);
    text_list_free(&delivery.taken);
}
