#include "tests/fuzz/fuzz.h"

#include "base/text.h"
#include "tests/support/expect.h"

void corpus_add(Corpus *corpus, Buffer input)
{
    corpus->items = alloc_grow(corpus->items, &corpus->capacity, corpus->count + 1, sizeof input);
    corpus->items[corpus->count++] = input;
}

void corpus_add_text(Corpus *corpus, const char *text)
{
    Buffer input = {0};
    buffer_append_text(&input, text);
    corpus_add(corpus, input);
}

void corpus_add_file(Corpus *corpus, const char *path)
{
    Buffer input = {0};
    Error error;
    if (!buffer_read_file(&input, path, SIZE_MAX, &error))
        fail_msg("%s", error.message);
    corpus_add(corpus, input);
}

void corpus_free(Corpus *corpus)
{
    for (size_t i = 0; i < corpus->count; i++)
        buffer_free(&corpus->items[i]);
    free(corpus->items);
    *corpus = (Corpus){0};
}

uint64_t fuzz_take(Bytes *input, size_t size)
{
    uint64_t value = 0;
    for (size_t i = 0; i < size && input->size; i++, input->size--)
        value |= (uint64_t)*input->data++ << 8 * i;
    return value;
}

void assert_clear_refusal(const Error *error)
{
    if (error->kind != ERROR_INPUT && error->kind != ERROR_LIMIT)
        fail_msg("a refusal of kind %d: %s", error->kind, error->message);
    assert_true(*error->message && text_is_valid(bytes_of_text(error->message)));
    assert_true(text_is_valid(bytes_of_text(error->field)));
}
