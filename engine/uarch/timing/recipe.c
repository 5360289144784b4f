#include "uarch/timing/recipe.h"

#include <assert.h>

static_assert((int)OP_LDA == FIRST_OPERATE && (int)OP_CMOVLBS == FIRST_CONDITION &&
                  (int)OP_LDBU == FIRST_LOAD && (int)OP_STW == FIRST_STORE,
              "the groups are in this order");
static_assert(OP_COUNT <= 1 << 8, "a row of recipes holds every operation");

/* The kind of arithmetic that an operation does, whatever becomes of its result. */
typedef struct {
    InstructionClass class;
    bool reads_result;
} Work;

#define OPERATE_WORK(name, opcode, function, operands, class, ...) [OP_##name] = {CLASS_##class},
#define CHECKED_WORK(name, opcode, function, class, ...) [OP_##name] = {CLASS_##class},
#define CONDITION_WORK(move, opcode, function, branch, branch_opcode, operands, class, ...) \
    [OP_##move] = {CLASS_##class, true},                                                    \
    [OP_##branch] = {CLASS_##class == CLASS_INTEGER ? CLASS_INTEGER : CLASS_FLOAT_ADD},

// clang-format off
static const Work works[OP_COUNT] = {
    ISA_OPERATES(OPERATE_WORK)
    ISA_CHECKED_OPERATES(CHECKED_WORK)
    ISA_CONDITIONS(CONDITION_WORK)
    ISA_FLOATS(OPERATE_WORK)
    ISA_ACTIONS(OPERATE_WORK)
};
// clang-format on

static Recipe on_unit(Pool pool, OperationConfig timing)
{
    return (Recipe){.pool = pool, .latency = timing.latency, .interval = timing.interval};
}

static Recipe arithmetic(InstructionClass class, const OperationsConfig *operations)
{
    switch (class) {
    case CLASS_MULTIPLY:
        return on_unit(POOL_MULTIPLIER, operations->multiply);
    case CLASS_FLOAT_ADD:
        return on_unit(POOL_FLOAT_ADDER, operations->float_add);
    case CLASS_FLOAT_COMPARE:
        return on_unit(POOL_FLOAT_ADDER, operations->float_compare);
    case CLASS_FLOAT_CONVERT:
        return on_unit(POOL_FLOAT_ADDER, operations->float_convert);
    case CLASS_FLOAT_MULTIPLY:
        return on_unit(POOL_FLOAT_MULTIPLIER, operations->float_multiply);
    case CLASS_FLOAT_DIVIDE:
        return on_unit(POOL_FLOAT_MULTIPLIER, operations->float_divide);
    case CLASS_FLOAT_ROOT:
        return on_unit(POOL_FLOAT_MULTIPLIER, operations->float_root);
    default:
        return on_unit(POOL_INTEGER, operations->integer);
    }
}

static Route route_of(InstructionClass class, Operation operation, const Recipe *recipe)
{
    switch (class) {
    case CLASS_LOAD:
        return ROUTE_LOAD;
    case CLASS_STORE:
        return ROUTE_STORE;
    case CLASS_BRANCH:
        return (unsigned)(operation - FIRST_CONDITION) < CONDITION_COUNT ? ROUTE_CONDITIONAL
                                                                         : ROUTE_JUMP;
    case CLASS_PREFETCH:
        return ROUTE_PREFETCH;
    case CLASS_NOP:
        return ROUTE_NOP;
    case CLASS_SYSTEM:
        return ROUTE_SERIAL;
    case CLASS_INTEGER:
        return (unsigned)(operation - FIRST_OPERATE) < OPERATE_COUNT && recipe->latency == 1 &&
                       recipe->interval == 1
                   ? ROUTE_SIMPLE
                   : ROUTE_COMPLEX;
    default:
        return ROUTE_COMPLEX;
    }
}

static QueueName queue_of(const Recipe *recipe, const CoreConfig *core)
{
    if (recipe->route == ROUTE_NOP)
        return QUEUE_NONE;
    bool floating = recipe->pool == POOL_FLOAT_ADDER || recipe->pool == POOL_FLOAT_MULTIPLIER;
    if (floating && core->float_queue)
        return QUEUE_FLOAT;
    return core->integer_queue ? QUEUE_INTEGER : QUEUE_NONE;
}

/* sim-outorder knows no prefetches or no-ops, and drains its window for every barrier. */
static Route simplescalar_route(Route route, Operation operation)
{
    switch (operation) {
    case OP_UNOP:
    case OP_PREFETCH:
        return ROUTE_IDLE_LOAD;
    case OP_TRAPB:
    case OP_EXCB:
    case OP_MB:
    case OP_WMB:
    case OP_RDUNIQ:
    case OP_WRUNIQ:
        return ROUTE_SERIAL;
    default:
        return route == ROUTE_NOP ? ROUTE_COMPLEX : route;
    }
}

static Recipe recipe_for(InstructionClass class, Operation operation, const MachineConfig *config)
{
    Recipe recipe = arithmetic(works[operation].class, &config->operations);
    recipe.reads_result = works[operation].reads_result;
    recipe.route = route_of(class, operation, &recipe);
    if (config->quirks == QUIRKS_SIMPLESCALAR) {
        recipe.route = simplescalar_route(recipe.route, operation);
        recipe.reads_result = false;
        if (operation == OP_SQRTT)
            recipe = (Recipe){ROUTE_COMPLEX, POOL_ISSUE, .latency = 1, .interval = 1};
    }

    recipe.queue = queue_of(&recipe, &config->core);
    return recipe;
}

void recipes_init(Recipes *recipes, const MachineConfig *config)
{
    for (int row = 0; row < CLASS_COUNT; row++)
        for (int operation = 0; operation < OP_COUNT; operation++)
            recipes->rows[row << 8 | operation] = recipe_for(row, operation, config);
}
