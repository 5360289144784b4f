/* Writes C-like source, and counts its identifiers, in as many files as the argument says. */
#include <stdio.h>
#include <stdlib.h>

#define STB_C_LEXER_IMPLEMENTATION
#define STB_DS_IMPLEMENTATION
#define STB_SPRINTF_IMPLEMENTATION
#include <stb/stb_c_lexer.h>
#include <stb/stb_ds.h>
#include <stb/stb_sprintf.h>

enum { LINES = 1000, LONGEST_LINE = 80 };

typedef struct {
    char *key;
    int value;
} Count;

static char source[LINES * LONGEST_LINE], strings[LONGEST_LINE];

__attribute__((noinline)) static char *write_line(char *at, unsigned draw)
{
    unsigned name = draw >> 23, number = draw >> 8 & 0x3fff;
    if (draw & 128)
        return at + stbsp_sprintf(at, "total_%u += weigh(item_%x, %.3f); // %u\n", name, name / 3,
                                  number / 7.0, number);
    return at + stbsp_sprintf(at, "while (left_%u-- > %u) note(\"%08x\");\n", name, number, draw);
}

__attribute__((noinline)) static long count_names(const char *end)
{
    Count *counts = NULL;
    sh_new_strdup(counts);
    stb_lexer lexer;
    stb_c_lexer_init(&lexer, source, end, strings, sizeof strings);
    while (stb_c_lexer_get_token(&lexer)) {
        if (lexer.token != CLEX_id)
            continue;
        int seen = shget(counts, lexer.string);
        shput(counts, lexer.string, seen + 1);
    }
    long names = shlen(counts);
    shfree(counts);
    return names;
}

int main(int argc, char **argv)
{
    long sum = 0;
    unsigned state = 1;
    for (long rounds = strtol(argv[argc - 1], NULL, 10); rounds > 0; rounds--) {
        char *end = source;
        for (int line = 0; line < LINES; line++)
            end = write_line(end, state = state * 69069 + 1);
        sum += count_names(end);
    }
    printf("%ld\n", sum);
    return 0;
}
