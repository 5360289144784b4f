/* The fields of a URL's query or of a URL-encoded form: in order, with repeats. Zeroed, it is
 * empty.
 */
#pragma once

#include "base/text_list.h"

typedef struct {
    TextList names, values;
} Fields;

/* Undoes percent-encoding, refusing a NUL and whatever is not UTF-8. The caller frees the text. */
char *percent_decode(const char *encoded, Error *error);

/* Both take percent-encoded text. A missing value is empty. */
bool fields_add(Fields *fields, const char *name, const char *value, Error *error);
bool fields_parse(Fields *fields, const char *form, Error *error);

/* The first value of that name, or NULL. */
const char *fields_get(const Fields *fields, const char *name);
void fields_free(Fields *fields);
