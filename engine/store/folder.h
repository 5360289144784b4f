/* A store in a folder of the host: one file for each entry, of which the least recently used go
 * first. Any number of processes may share it. */
#pragma once

#include "store/store.h"

typedef struct {
    char *path;
    uint64_t capacity; /* bytes */
} StoreFolder;

/* Creates the folder and its parents, if they are missing. Close it even if this fails. */
bool store_folder_open(StoreFolder *folder, const char *path, uint64_t capacity, Error *error);
void store_folder_close(StoreFolder *folder);

/* It borrows the folder. */
Store store_in_folder(StoreFolder *folder);
