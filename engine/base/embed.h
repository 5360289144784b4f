/* Builds a file into the program. `EMBED_TEXT(name, "path/from/the/top")` defines `name`, the
 * file's contents as a C string. The object file's make rule must list the file as a prerequisite.
 */
#pragma once

#define EMBED_TEXT(name, path)                                        \
    __asm__(".pushsection .rodata\n" #name ": .incbin \"" path "\"\n" \
            ".byte 0\n"                                               \
            ".popsection");                                           \
    extern __attribute__((visibility("hidden"))) const char(name)[]
