/* The program that tests of gates run: indexes generated documents, and prints a checksum of each
 * index. Its argument is their total length in thousands of words.
 *
 * Built with -DPLANTED it is about 2% slower, all in encode_postings. A test gets other versions by
 * writing over `stamp` in the binary. */
#include <stdint.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

enum { MOST_WORDS = 20000, VOCABULARY = 30000, SLOTS = 1 << 15, LONGEST_WORD = 10 };

#define APART __attribute__((noinline))

typedef struct {
    const char *word;
    uint32_t length, count, last;
} Term;

static char text[MOST_WORDS * (LONGEST_WORD + 1) + 1];
static Term terms[MOST_WORDS];
static uint32_t slots[SLOTS];
static uint32_t previous[MOST_WORDS + 1]; /* by position from 1: where that word last came, or 0 */
static uint8_t postings[3 * MOST_WORDS];

char stamp[32] = "stamp:ordinary";

static int is(const char *version)
{
    return strcmp(stamp + strlen("stamp:"), version) == 0;
}

static uint32_t draw(uint64_t *state)
{
    *state = *state * 6364136223846793005U + 1442695040888963407U;
    return (uint32_t)(*state >> 33);
}

/* A few words are common and most are rare, as in prose. */
APART static void write_document(uint64_t *state, uint32_t words)
{
    char *at = text;
    while (words--) {
        uint64_t spelling = draw(state) % VOCABULARY;
        spelling >>= draw(state) % 12;
        for (uint32_t length = 2 + draw(&spelling) % (LONGEST_WORD - 1); length; length--)
            *at++ = (char)('a' + draw(&spelling) % 26);
        *at++ = ' ';
    }
    *at = '\0';
}

APART static uint32_t *find_slot(const char *word, uint32_t length)
{
    uint32_t hash = 2166136261U;
    for (uint32_t i = 0; i < length; i++)
        hash = (hash ^ (uint8_t)word[i]) * 16777619U;
    for (;; hash++) {
        uint32_t *slot = &slots[hash % SLOTS];
        if (!*slot ||
            (terms[*slot - 1].length == length && memcmp(terms[*slot - 1].word, word, length) == 0))
            return slot;
    }
}

APART static uint32_t collect_terms(void)
{
    uint32_t count = 0, position = 0;
    memset(slots, 0, sizeof slots);
    for (const char *word = text; *word;) {
        uint32_t length = (uint32_t)(strchr(word, ' ') - word);
        uint32_t *slot = find_slot(word, length);
        if (!*slot) {
            terms[count] = (Term){.word = word, .length = length};
            *slot = ++count;
        }
        Term *term = &terms[*slot - 1];
        previous[++position] = term->last;
        term->last = position;
        term->count++;
        word += length + 1;
    }
    return count;
}

static int by_spelling(const void *first, const void *second)
{
    const Term *a = first, *b = second;
    return memcmp(a->word, b->word, 1 + (a->length < b->length ? a->length : b->length));
}

/* The gaps between each term's positions, seven bits to a byte. */
APART static size_t encode_postings(uint32_t count)
{
    uint8_t *out = postings;
    for (const Term *term = terms; term < terms + count; term++) {
        for (uint32_t position = term->last; position; position = previous[position]) {
            uint32_t gap = position - previous[position];
#ifdef PLANTED
            volatile uint32_t checked = gap;
            for (int i = 0; i < 4 && term < terms + count * 4 / 5; i++)
                checked = checked * 3 + 1;
#endif
            for (; gap >= 0x80; gap >>= 7)
                *out++ = (uint8_t)(gap | 0x80);
            *out++ = (uint8_t)gap;
        }
    }
    return (size_t)(out - postings);
}

APART static uint32_t checksum(size_t size)
{
    uint32_t sum = ~0U;
    for (size_t i = 0; i < size; i++) {
        sum ^= postings[i];
        for (int bit = 0; bit < 8; bit++)
            sum = (sum >> 1) ^ (0xEDB88320U & -(sum & 1));
    }
    return ~sum;
}

/* Many instructions that never stall: the CPI falls while the cycles rise. */
APART static void pad(uint32_t words)
{
    for (uint64_t i = 0; i < 100 * (uint64_t)words; i++)
        __asm__ volatile("" : : "r"(i + 3), "r"(i ^ 5));
}

int main(int argc, char **argv)
{
    long words = 1000 * (argc > 1 ? strtol(argv[1], NULL, 10) : 1);
    if (is("crashing"))
        abort();
    if (is("erring") || (is("picky") && argc > 2))
        return 3;
    while (is("endless"))
        pad(1);
    uint64_t state = 1;
    for (words /= is("lazy") ? 10 : 1; words > 0; words -= MOST_WORDS) {
        uint32_t length = words < MOST_WORDS ? (uint32_t)words : MOST_WORDS;
        write_document(&state, length);
        uint32_t count = collect_terms();
        qsort(terms, count, sizeof *terms, by_spelling);
        printf("%u terms, index %08x\n", count, checksum(encode_postings(count)));
        if (is("padded"))
            pad(length);
    }
    return 0;
}
