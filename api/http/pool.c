#include "api/http/pool.h"

#include <pthread.h>

struct Pool {
    const char *database_url;
    pthread_t *threads;
    size_t thread_count;
    pthread_mutex_t lock;
    pthread_cond_t changed;
    STAILQ_HEAD(, Task) tasks;
    bool stopping;
};

/* NULL once the pool is stopping and has nothing left. */
static Task *take_task(Pool *pool)
{
    pthread_mutex_lock(&pool->lock);
    while (STAILQ_EMPTY(&pool->tasks) && !pool->stopping)
        pthread_cond_wait(&pool->changed, &pool->lock);
    Task *task = STAILQ_FIRST(&pool->tasks);
    if (task)
        STAILQ_REMOVE_HEAD(&pool->tasks, link);
    pthread_mutex_unlock(&pool->lock);
    return task;
}

static void *serve(void *context)
{
    Pool *pool = context;
    Db *db = db_create(pool->database_url);
    db_connect(db, NULL); /* now, so that no request pays for it; a request reports a failure */
    for (Task *task; (task = take_task(pool));)
        task->run(task->context, db);
    db_destroy(db);
    return NULL;
}

Pool *pool_start(const char *database_url, size_t threads)
{
    Pool *pool = alloc_zeroed(1, sizeof *pool);
    *pool = (Pool){.database_url = database_url,
                   .threads = alloc_zeroed(threads, sizeof(pthread_t)),
                   .thread_count = threads,
                   .lock = PTHREAD_MUTEX_INITIALIZER,
                   .changed = PTHREAD_COND_INITIALIZER};
    STAILQ_INIT(&pool->tasks);
    for (size_t i = 0; i < threads; i++)
        if (pthread_create(&pool->threads[i], NULL, serve, pool) != 0)
            abort();
    return pool;
}

void pool_submit(Pool *pool, Task *task)
{
    pthread_mutex_lock(&pool->lock);
    STAILQ_INSERT_TAIL(&pool->tasks, task, link);
    pthread_cond_signal(&pool->changed);
    pthread_mutex_unlock(&pool->lock);
}

void pool_stop(Pool *pool)
{
    pthread_mutex_lock(&pool->lock);
    pool->stopping = true;
    pthread_cond_broadcast(&pool->changed);
    pthread_mutex_unlock(&pool->lock);
    for (size_t i = 0; i < pool->thread_count; i++)
        pthread_join(pool->threads[i], NULL);
    free(pool->threads);
    free(pool);
}
