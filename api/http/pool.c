#include "api/http/pool.h"

#include <pthread.h>

enum { THREADS = 10, MOST_UNSENT = 4 };

/* The most threads for a class, and for one caller within it. Two are always left for reads. */
static const struct {
    size_t task_class, caller;
} shares[TASK_CLASSES] = {[TASK_QUICK] = {8, 5}, [TASK_UPLOAD] = {5, 3}, [TASK_RESUMED] = {3, 2}};

typedef struct {
    TAILQ_HEAD(, Task) tasks;
    uint64_t callers[THREADS]; /* of those that are running */
    size_t running;
} Queue;

typedef struct {
    pthread_cond_t wakeup;
    bool woken;
} IdleThread;

struct Pool {
    const char *database_url;
    DbBreaker breaker;
    pthread_t threads[THREADS];
    pthread_mutex_t lock;
    IdleThread *idle_threads[THREADS];
    size_t sleeping;
    Queue queues[TASK_CLASSES];
    size_t unsent;
    bool stopping;
};

static size_t count_running(const Queue *queue, uint64_t caller)
{
    size_t count = 0;
    for (size_t i = 0; i < queue->running; i++)
        count += queue->callers[i] == caller;
    return count;
}

/* The oldest task of the caller who has the fewest running, if that is fewer than `fewest`. */
static Task *choose_in_queue(const Queue *queue, size_t fewest)
{
    Task *chosen = NULL;
    for (Task *task = TAILQ_FIRST(&queue->tasks); task && fewest; task = TAILQ_NEXT(task, link)) {
        size_t running = count_running(queue, task->caller);
        if (running < fewest) {
            fewest = running;
            chosen = task;
        }
    }
    return chosen;
}

static bool has_room(const Pool *pool, TaskClass task_class)
{
    return pool->queues[task_class].running < shares[task_class].task_class &&
           (task_class != TASK_RESUMED || pool->unsent < MOST_UNSENT || pool->stopping);
}

/* From the class that has the fewest running. */
static Task *choose(const Pool *pool)
{
    Task *chosen = NULL;
    for (TaskClass task_class = 0; task_class < TASK_CLASSES; task_class++) {
        const Queue *queue = &pool->queues[task_class];
        if (!has_room(pool, task_class) ||
            (chosen && pool->queues[chosen->task_class].running <= queue->running))
            continue;
        Task *task = choose_in_queue(queue, shares[task_class].caller);
        chosen = task ? task : chosen;
    }
    return chosen;
}

/* Called with the lock, which it gives up meanwhile. */
static void run(Pool *pool, Task *task, Db *db)
{
    Queue *queue = &pool->queues[task->task_class];
    uint64_t caller = task->caller; /* the task may be gone once it has run */
    TAILQ_REMOVE(&queue->tasks, task, link);
    queue->callers[queue->running++] = caller;

    pthread_mutex_unlock(&pool->lock);
    task->run(task->context, db);
    pthread_mutex_lock(&pool->lock);

    size_t place = 0;
    while (queue->callers[place] != caller)
        place++;
    queue->callers[place] = queue->callers[--queue->running];
}

static void sleep_until_woken(Pool *pool)
{
    IdleThread self = {.wakeup = PTHREAD_COND_INITIALIZER};
    pool->idle_threads[pool->sleeping++] = &self;
    while (!self.woken)
        pthread_cond_wait(&self.wakeup, &pool->lock);
    pthread_cond_destroy(&self.wakeup);
}

/* The last to fall asleep, whose database process is the likeliest to have what it needs at hand.
 * A query takes several times as long on one that has not yet run it. */
static void wake_one(Pool *pool)
{
    if (!pool->sleeping)
        return;
    IdleThread *idle = pool->idle_threads[--pool->sleeping];
    idle->woken = true;
    pthread_cond_signal(&idle->wakeup);
}

/* A task that is held back when the pool stops is left to the threads that hold it back. */
static void *serve(void *context)
{
    Pool *pool = context;
    Db *db = db_create(pool->database_url);
    db_share_breaker(db, &pool->breaker);
    db_connect(db, NULL); /* now, so that no request pays for it; a request reports a failure */
    pthread_mutex_lock(&pool->lock);
    for (Task *task; (task = choose(pool)) || !pool->stopping;) {
        if (task)
            run(pool, task, db);
        else
            sleep_until_woken(pool);
    }
    pthread_mutex_unlock(&pool->lock);
    db_destroy(db);
    return NULL;
}

Pool *pool_start(const char *database_url)
{
    Pool *pool = alloc_zeroed(1, sizeof *pool);
    *pool = (Pool){.database_url = database_url, .lock = PTHREAD_MUTEX_INITIALIZER};
    for (TaskClass task_class = 0; task_class < TASK_CLASSES; task_class++)
        TAILQ_INIT(&pool->queues[task_class].tasks);
    for (size_t i = 0; i < THREADS; i++)
        if (pthread_create(&pool->threads[i], NULL, serve, pool) != 0)
            abort();
    return pool;
}

void pool_submit(Pool *pool, Task *task)
{
    pthread_mutex_lock(&pool->lock);
    TAILQ_INSERT_TAIL(&pool->queues[task->task_class].tasks, task, link);
    wake_one(pool);
    pthread_mutex_unlock(&pool->lock);
}

void pool_add_unsent(Pool *pool)
{
    pthread_mutex_lock(&pool->lock);
    pool->unsent++;
    pthread_mutex_unlock(&pool->lock);
}

void pool_remove_unsent(Pool *pool)
{
    pthread_mutex_lock(&pool->lock);
    pool->unsent--;
    if (choose(pool))
        wake_one(pool);
    pthread_mutex_unlock(&pool->lock);
}

void pool_stop(Pool *pool)
{
    pthread_mutex_lock(&pool->lock);
    pool->stopping = true;
    while (pool->sleeping)
        wake_one(pool);
    pthread_mutex_unlock(&pool->lock);
    for (size_t i = 0; i < THREADS; i++)
        pthread_join(pool->threads[i], NULL);
}

void pool_free(Pool *pool)
{
    free(pool);
}
