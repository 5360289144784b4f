#include "base/random.h"
#include "store/delta.h"
#include "tests/support/expect.h"

enum { SIZE = 1003, STATES = 50 };

static void change_some(uint8_t *bytes, Random *random)
{
    for (uint64_t changes = random_below(random, 20); changes > 0; changes--) {
        uint64_t index = random_below(random, SIZE);
        bytes[index] = (uint8_t)random_next(random);
    }
    bytes[SIZE - 1]++;
}

TEST(a_series_of_states_comes_back_and_takes_room_only_for_its_changes)
{
    uint8_t bytes[SIZE] = {0};
    Buffer record = {0}, previous = {0}, read = {0};
    Random random = {1};
    for (int i = 0; i < STATES; i++) {
        change_some(bytes, &random);
        delta_put(&record, &previous, (Bytes){bytes, SIZE});
    }
    assert_true(record.size < STATES * SIZE / 5);

    memset(bytes, 0, SIZE);
    random = (Random){1};
    RecordReader reader = {.rest = buffer_bytes(&record)};
    for (int i = 0; i < STATES; i++) {
        change_some(bytes, &random);
        delta_apply(&reader, &read);
        assert_int_equal(read.size, SIZE);
        assert_memory_equal(read.data, bytes, SIZE);
    }
    assert_true(record_finished(&reader));
    buffer_free(&record);
    buffer_free(&previous);
    buffer_free(&read);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_series_of_states_comes_back_and_takes_room_only_for_its_changes),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
