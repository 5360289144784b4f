#include "worker/missing_library.h"

#include <string.h>

#include "base/alloc.h"

/* Only the loader knows what it needs in all, and what it has found among the inputs. */
#define COMPLAINT ": error while loading shared libraries: "

static const struct {
    const char *name, *package;
} libraries[] = {
    {"libc.so.6.1", "libc6.1-alpha-cross"},           {"libm.so.6.1", "libc6.1-alpha-cross"},
    {"libgcc_s.so.1", "libgcc-s1-alpha-cross"},       {"libstdc++.so.6", "libstdc++6-alpha-cross"},
    {"libgfortran.so.5", "libgfortran5-alpha-cross"}, {"libgomp.so.1", "libgomp1-alpha-cross"},
    {"libatomic.so.1", "libatomic1-alpha-cross"},
};

static bool has_library(const Sysroot *sysroot, const char *name)
{
    for (size_t i = 0; i < sysroot->file_count; i++)
        if (strcmp(sysroot->files[i].name, name) == 0)
            return true;
    return false;
}

bool missing_library_check(const Sysroot *sysroot, const char *errors, Error *error)
{
    const char *complaint = strstr(errors, COMPLAINT);
    for (size_t i = 0; complaint && i < COUNT_OF(libraries); i++) {
        const char *wanted = complaint + strlen(COMPLAINT), *name = libraries[i].name;
        size_t length = strlen(name);
        if (strncmp(wanted, name, length) == 0 && wanted[length] == ':' &&
            !has_library(sysroot, name))
            return error_set(error, ERROR_SYSTEM, "it needs %s: install %s, and restart the worker",
                             name, libraries[i].package);
    }
    return true;
}
