#include "store/record.h"

#include <string.h>

enum { DIGIT_BITS = 7, MORE_DIGITS = 1 << DIGIT_BITS, MOST_DIGITS = 10 };

void record_put_count(Buffer *record, uint64_t count)
{
    uint8_t digits[MOST_DIGITS];
    size_t length = 0;
    for (; count >= MORE_DIGITS; count >>= DIGIT_BITS)
        digits[length++] = (uint8_t)(count | MORE_DIGITS);
    digits[length++] = (uint8_t)count;
    buffer_append(record, digits, length);
}

/* Swapped, the zeros that end a round number lead, and take no room. */
void record_put_number(Buffer *record, double number)
{
    uint64_t bits;
    memcpy(&bits, &number, sizeof bits);
    record_put_count(record, __builtin_bswap64(bits));
}

void record_put_bytes(Buffer *record, Bytes bytes)
{
    record_put_count(record, bytes.size);
    buffer_append(record, bytes.data, bytes.size);
}

uint64_t record_give_up(RecordReader *reader)
{
    *reader = (RecordReader){.broken = true};
    return 0;
}

uint64_t record_count(RecordReader *reader)
{
    uint64_t count = 0;
    for (unsigned i = 0; i < MOST_DIGITS && reader->rest.size; i++) {
        uint8_t digit = *reader->rest.data++;
        reader->rest.size--;
        count |= (uint64_t)(digit % MORE_DIGITS) << (i * DIGIT_BITS);
        if (digit < MORE_DIGITS)
            return count;
    }
    return record_give_up(reader);
}

double record_number(RecordReader *reader)
{
    uint64_t bits = __builtin_bswap64(record_count(reader));
    double number;
    memcpy(&number, &bits, sizeof number);
    return number;
}

size_t record_list_length(RecordReader *reader)
{
    uint64_t length = record_count(reader);
    return length <= reader->rest.size ? length : record_give_up(reader);
}

uint64_t record_count_to(RecordReader *reader, uint64_t most)
{
    uint64_t count = record_count(reader);
    return count <= most ? count : record_give_up(reader);
}

static Bytes take(RecordReader *reader, size_t size)
{
    if (size > reader->rest.size)
        size = record_give_up(reader);
    Bytes taken = {reader->rest.data, size};
    if (size)
        reader->rest = (Bytes){taken.data + size, reader->rest.size - size};
    return taken;
}

Bytes record_bytes(RecordReader *reader)
{
    return take(reader, record_count(reader));
}

void record_copy(RecordReader *reader, void *bytes, size_t size)
{
    Bytes taken = take(reader, size);
    if (taken.size)
        memcpy(bytes, taken.data, size);
    else
        memset(bytes, 0, size);
}

bool record_finished(const RecordReader *reader)
{
    return !reader->broken && !reader->rest.size;
}
