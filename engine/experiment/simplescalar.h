/* Reads the options of SimpleScalar's sim-outorder: a flag string, a configuration file, or what
 * its -dumpconfig writes. */
#pragma once

#include "experiment/definition.h"

/* Changes the definition's machine and region as the flags say, keeps the flags on one line in
 * `simplescalar`, and warns of each that has no effect. Errors are in "config.simplescalar". */
bool simplescalar_apply(const char *text, Definition *definition, Error *error);

/* What follows the comment that `text` starts with, of any kind that JSON may hold; or `text`. */
const char *simplescalar_skip_comment(const char *text);
