/* Files in the repository that a test holds equal to what the code produces. */
#pragma once

/* The file's text, or "" if it is missing. The caller frees it. */
char *golden_read(const char *path);

/* Fails the test unless the file holds `text`. Under `make renew` it writes the file instead. */
void golden_expect(const char *path, const char *text);
