/* Tells a dynamic program that this host cannot load from one that no host can. */
#pragma once

#include "guest/loader/sysroot.h"

/* `errors` is the start of the guest's standard error. Fails, and names the package to install, if
 * the dynamic loader there asks for one of the compilers' own libraries and `sysroot` lacks it. */
bool missing_library_check(const Sysroot *sysroot, const char *errors, Error *error);
