#include "base/crew.h"

#include <pthread.h>
#include <stdbool.h>

#include "base/alloc.h"
#include "base/counts.h"

/* A job may be large, and more would keep no helper any busier. */
enum { MOST_WAITING = 2 };

typedef struct {
    Crew *crew;
    unsigned hand;
    pthread_t thread;
} Helper;

struct Crew {
    Threads threads;
    CrewWork *work;
    void *context;
    Helper *helpers;
    unsigned helper_count;

    pthread_mutex_t lock; /* for what follows */
    pthread_cond_t changed;
    void *waiting[MOST_WAITING];
    unsigned waiting_count;
    bool finishing;
};

/* Does jobs until there will be no more for this hand. */
static void work_as(Crew *crew, unsigned hand)
{
    pthread_mutex_lock(&crew->lock);
    for (;;) {
        if (crew->waiting_count && threads_allow(crew->threads, hand)) {
            void *job = crew->waiting[--crew->waiting_count];
            pthread_mutex_unlock(&crew->lock);
            crew->work(crew->context, hand, job);
            pthread_mutex_lock(&crew->lock);
        } else if (crew->finishing) {
            break;
        } else {
            pthread_cond_wait(&crew->changed, &crew->lock);
        }
    }
    pthread_mutex_unlock(&crew->lock);
}

static void *help(void *context)
{
    const Helper *helper = context;
    work_as(helper->crew, helper->hand);
    return NULL;
}

/* A helper that the host refuses is done without. */
Crew *crew_create(Threads threads, CrewWork *work, void *context)
{
    unsigned wanted = larger(threads.most, 1) - 1;
    Crew *crew = alloc_zeroed(1, sizeof *crew);
    *crew = (Crew){threads, work, context, .helpers = alloc_zeroed(wanted, sizeof(Helper))};
    pthread_mutex_init(&crew->lock, NULL);
    pthread_cond_init(&crew->changed, NULL);
    for (; crew->helper_count < wanted; crew->helper_count++) {
        Helper *helper = &crew->helpers[crew->helper_count];
        *helper = (Helper){crew, .hand = crew->helper_count + 1};
        if (pthread_create(&helper->thread, NULL, help, helper) != 0)
            break;
    }
    return crew;
}

void crew_give(Crew *crew, void *job)
{
    pthread_mutex_lock(&crew->lock);
    bool left =
        crew->helper_count && threads_allow(crew->threads, 1) && crew->waiting_count < MOST_WAITING;
    if (left)
        crew->waiting[crew->waiting_count++] = job;
    pthread_cond_broadcast(&crew->changed);
    pthread_mutex_unlock(&crew->lock);
    if (!left)
        crew->work(crew->context, 0, job);
}

void crew_finish(Crew *crew)
{
    pthread_mutex_lock(&crew->lock);
    crew->finishing = true;
    pthread_cond_broadcast(&crew->changed);
    pthread_mutex_unlock(&crew->lock);
    work_as(crew, 0);
    for (unsigned i = 0; i < crew->helper_count; i++)
        pthread_join(crew->helpers[i].thread, NULL);
    pthread_cond_destroy(&crew->changed);
    pthread_mutex_destroy(&crew->lock);
    free(crew->helpers);
    free(crew);
}
