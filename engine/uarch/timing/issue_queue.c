#include "uarch/timing/issue_queue.h"

void issue_queue_init(IssueQueue *queue, uint32_t size)
{
    *queue = (IssueQueue){.size = size, .free = size};
}

Cycle issue_queue_collect(IssueQueue *queue, Cycle now)
{
    uint32_t free = queue->free;
    Cycle cycle = queue->collected;
    for (; (cycle <= now || !free) && free < queue->size; cycle++) {
        free += queue->departures[cycle % ISSUE_QUEUE_HORIZON];
        queue->departures[cycle % ISSUE_QUEUE_HORIZON] = 0;
    }
    queue->free = free;
    queue->collected = later(cycle, now + 1);
    return queue->collected - 1;
}
