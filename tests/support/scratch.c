#include "tests/support/scratch.h"

#include <ftw.h>
#include <stdio.h>

static int remove_entry(const char *path, const struct stat *status, int type, struct FTW *walk)
{
    (void)status;
    (void)type;
    (void)walk;
    return remove(path);
}

int scratch_remove(const char *folder)
{
    return nftw(folder, remove_entry, FOPEN_MAX, FTW_DEPTH | FTW_PHYS);
}
