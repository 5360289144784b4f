/* Shares jobs among the calling thread and helpers, as far as its Threads allow at each moment. */
#pragma once

#include "base/threads.h"

/* `hand` tells the threads apart, from 0 for the caller's to less than threads.most. */
typedef void CrewWork(void *context, unsigned hand, void *job);

typedef struct Crew Crew;

Crew *crew_create(Threads threads, CrewWork *work, void *context);

/* Leaves the job for a helper. If enough are waiting already, it does the job itself. */
void crew_give(Crew *crew, void *job);

/* Returns when every job is done, and frees the crew. */
void crew_finish(Crew *crew);
