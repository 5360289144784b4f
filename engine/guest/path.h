/* The rules for the paths of a guest's input files. */
#pragma once

#include "base/error.h"

enum { PATH_MAX_NAME = 255, PATH_MAX_LENGTH = 4095 };

/* Accepts a relative path in its one plain spelling, such as "data/book.txt": no empty, "." or ".."
 * part and no control character. Refuses others with ERROR_INPUT, naming no field. */
bool path_check_input(const char *path, Error *error);
