/* The processes of an earlier private PostgreSQL that are still at work on its files. */
#pragma once

#include <stdbool.h>

/* Ends every postgres or initdb that works in the folder `files`, and locks that descriptor. The
 * programs inherit the lock, so it also shows those that this process may not look into. False if
 * some remain. */
bool leftovers_evict(int files);

/* Lets those that are stopped go on. */
void leftovers_wake(int files);
