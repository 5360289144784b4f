/* The three parts that pass their calls on to a module. Each is the last of its registry. */
#include <inttypes.h>

#include "base/counts.h"
#include "guest/copy.h"
#include "module/image.h"

_Static_assert((int)AXP_COROUTINE == (int)BRANCH_COROUTINE &&
                   (int)AXP_WRITEBACK == (int)FOR_WRITEBACK && (int)AXP_HIT == (int)RESULT_HIT &&
                   (int)AXP_MOST_PREFETCHES == (int)MOST_PREFETCHES &&
                   (int)AXP_MOST_CALLS >= (int)MOST_BATCHED_BRANCHES,
               "a module's constants are the simulator's");

typedef struct {
    ModuleInstance *instance;
    uint32_t ways;
} ModulePart;

static void flush(void *instance)
{
    instance_serve(instance);
}

static void copy(void *instance, void *source)
{
    ModuleInstance *own = instance;
    instance_serve(own);
    if (source)
        instance_serve(source);
    instance_copy(own, source ? source : own->image->started);
}

static size_t size_of(const void *instance)
{
    const Guest *guest = ((const ModuleInstance *)instance)->guest;
    return guest ? guest_copy_size(guest) : 0;
}

static void release(void *instance)
{
    instance_destroy(instance);
}

static void init(ModulePart *part, const PartSetup *setup)
{
    static const ExternalStateKind kind = {flush, copy, size_of, release};
    if (!setup->tables->block)
        return;
    part->instance =
        instance_create(((const PartOptions *)setup->options)->module.image, setup->counters);
    tables_add_external(setup->tables, (ExternalState){&kind, part->instance});
}

static ModuleInstance *instance_of(const void *self)
{
    return ((const ModulePart *)self)->instance;
}

static void init_predictor(void *self, const PartSetup *setup, const BranchConfig *config)
{
    (void)config;
    init(self, setup);
}

static bool direction_of(const ModuleInstance *instance, uint64_t pc, int answer)
{
    if ((unsigned)answer > 1)
        image_fail(instance->image, ERROR_GUEST,
                   "gave %d from axp_predict for pc 0x%" PRIx64 "; give 1 for taken, or 0.", answer,
                   pc);
    return answer;
}

static bool predict(const void *self, uint64_t pc, void *note)
{
    (void)note;
    ModuleInstance *instance = instance_of(self);
    return direction_of(instance, pc,
                        instance_ask(instance, (AxpCall){pc, .function = AXP_DO_PREDICT}));
}

/* update_history follows at once, and is told of every kind of branch. */
static void train(const void *self, uint64_t pc, bool taken, const void *note)
{
    (void)self, (void)pc, (void)taken, (void)note;
}

static AxpCall call_for(const Branch *branch, int function)
{
    return (AxpCall){branch->pc, branch->taken ? branch->target : branch->pc + 4, branch->taken,
                     function, .kind = (int)branch->kind};
}

static void update_history(const void *self, const Branch *branch)
{
    instance_post(instance_of(self), call_for(branch, AXP_DO_TRAIN));
}

static uint64_t warm(const void *self, EventList branches)
{
    ModuleInstance *instance = instance_of(self);
    instance_serve(instance);
    for (const Event *event = branches.start; event < branches.end; event++) {
        Branch branch = branch_of_event(event);
        instance_post(
            instance,
            call_for(&branch, branch.kind == BRANCH_CONDITIONAL ? AXP_DO_BRANCH : AXP_DO_TRAIN));
    }
    instance_serve(instance);
    uint64_t misses = 0;
    const AxpCall *call = instance->mailbox->calls;
    for (const Event *event = branches.start; event < branches.end; event++, call++)
        if (event_kind(event) == BRANCH_CONDITIONAL)
            misses += direction_of(instance, event_pc(event), call->answer) != event_taken(event);
    return misses;
}

const DirectionPredictor module_predictor = {
    {"predictor", .fast_paths = FAST_BATCH, .size = sizeof(ModulePart)},
    .init = init_predictor,
    .predict = predict,
    .train = train,
    .update_history = update_history,
    .warm_with_history = warm,
};

static void init_prefetcher(void *self, const PartSetup *setup, const CacheConfig *cache)
{
    (void)cache;
    init(self, setup);
}

static void on_access(void *self, const Access *access, AccessResult result, Prefetches *wanted)
{
    ModuleInstance *instance = instance_of(self);
    instance_ask(instance, (AxpCall){access->pc, access->address, result, AXP_DO_ACCESS,
                                     .kind = (int)access->type});
    const AxpMailbox *mailbox = instance->mailbox;
    for (size_t i = 0; i < smaller(mailbox->prefetch_count, AXP_MOST_PREFETCHES); i++)
        prefetches_add(wanted, mailbox->prefetches[i]);
}

static void on_prefetcher_fill(void *self, const Access *access, bool own, uint64_t evicted)
{
    ModuleInstance *instance = instance_of(self);
    if (instance->defined & 1U << AXP_DO_FILL)
        instance_post(instance,
                      (AxpCall){access->pc, access->address, evicted, AXP_DO_FILL, .kind = own});
}

const Prefetcher module_prefetcher = {
    {"prefetcher", .size = sizeof(ModulePart)},
    .init = init_prefetcher,
    .on_access = on_access,
    .on_fill = on_prefetcher_fill,
};

static void init_replacement(void *self, const PartSetup *setup, uint32_t sets, uint32_t ways)
{
    (void)sets;
    init(self, setup);
    ((ModulePart *)self)->ways = ways;
}

static AxpCall call_in_set(int function, uint32_t set, uint32_t way, const Access *access)
{
    return (AxpCall){access->pc, access->address,   set,
                     function,   (int)access->type, .way = (int)way};
}

static void on_hit(void *self, uint32_t set, uint32_t way, const Access *access)
{
    ModuleInstance *instance = instance_of(self);
    if (instance->defined & 1U << AXP_DO_HIT)
        instance_post(instance, call_in_set(AXP_DO_HIT, set, way, access));
}

static void on_fill(void *self, uint32_t set, uint32_t way, const Access *access)
{
    instance_post(instance_of(self), call_in_set(AXP_DO_INSERT, set, way, access));
}

static uint32_t find_victim(void *self, uint32_t set, const Access *access)
{
    const ModulePart *part = self;
    int way = instance_ask(part->instance, call_in_set(AXP_DO_VICTIM, set, 0, access));
    if (way == AXP_BYPASS)
        return REPLACEMENT_BYPASS;
    if ((unsigned)way < part->ways)
        return (uint32_t)way;
    image_fail(part->instance->image, ERROR_GUEST,
               "gave %d from axp_victim for set %u; give a way from 0 to %u, or AXP_BYPASS.", way,
               set, part->ways - 1);
    return 0;
}

const ReplacementPolicy module_replacement = {
    {"replacement", .size = sizeof(ModulePart)},
    .init = init_replacement,
    .on_hit = on_hit,
    .on_fill = on_fill,
    .find_victim = find_victim,
};
