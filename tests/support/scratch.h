/* Folders that tests make for themselves. */
#pragma once

/* With all that is in it. Gives 0 on success. */
int scratch_remove(const char *folder);
