#include "base/random.h"
#include "stats/components.h"
#include "tests/support/expect.h"

enum { NODES = 12, GRAPHS = 300 };

/* The oracle is Warshall's transitive closure. */
static void expect_components_of(const Arc *arcs, size_t count)
{
    bool reaches[NODES][NODES] = {0};
    for (size_t i = 0; i < count; i++)
        reaches[arcs[i].from][arcs[i].to] = true;
    for (size_t via = 0; via < NODES; via++)
        for (size_t a = 0; a < NODES; a++)
            for (size_t b = 0; b < NODES; b++)
                reaches[a][b] |= a == b || (reaches[a][via] && reaches[via][b]);

    Components found = components_find(NODES, arcs, count);
    for (size_t a = 0; a < NODES; a++) {
        assert_true(!a || found.of_node[found.order[a - 1]] <= found.of_node[found.order[a]]);
        for (size_t b = 0; b < NODES; b++) {
            assert_int_equal(found.of_node[a] == found.of_node[b], reaches[a][b] && reaches[b][a]);
            assert_true(!reaches[a][b] || found.of_node[a] >= found.of_node[b]);
        }
    }
    components_free(&found);
}

TEST(nodes_share_a_component_exactly_when_they_reach_each_other)
{
    Random random = {1};
    for (int graph = 0; graph < GRAPHS; graph++) {
        Arc arcs[2 * NODES];
        size_t count = random_below(&random, COUNT_OF(arcs));
        for (size_t i = 0; i < count; i++) {
            arcs[i].from = random_below(&random, NODES);
            arcs[i].to = random_below(&random, NODES);
        }
        expect_components_of(arcs, count);
    }
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(nodes_share_a_component_exactly_when_they_reach_each_other),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
