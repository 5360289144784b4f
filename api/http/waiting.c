#include "api/http/waiting.h"

#include <poll.h>
#include <pthread.h>
#include <string.h>
#include <sys/epoll.h>
#include <sys/eventfd.h>
#include <unistd.h>

#include "base/monotonic.h"

enum {
    /* A waiter looks again this often, in case a notification is lost. Each other waiter puts that
     * off a little, so that a crowd's looks are spread out and come to 20 a second at most. */
    RECHECK_MILLISECONDS = 10000,
    SPACING_MILLISECONDS = 50,
    RECONNECT_MILLISECONDS = 500,
    HANGUPS_AT_ONCE = 64,
};

struct WaitingRoom {
    Db *db;
    Pool *pool;
    pthread_t listener;
    int bell;    /* makes the listener reconsider when it is next due */
    int hangups; /* an epoll of the sockets of those who have entered */
    pthread_mutex_t lock;
    LIST_HEAD(, Waiter) waiters;
    int64_t count;
    _Atomic bool closed;
};

static void wake(WaitingRoom *room, Waiter *waiter)
{
    waiter->missed = !waiter->parked;
    if (waiter->parked) {
        waiter->parked = false;
        pool_submit(room->pool, waiter->task);
    }
}

static void hear(void *context, const char *topic)
{
    WaitingRoom *room = context;
    pthread_mutex_lock(&room->lock);
    for (Waiter *waiter = LIST_FIRST(&room->waiters); waiter; waiter = LIST_NEXT(waiter, link))
        if (!topic || strcmp(topic, waiter->topic.text) == 0)
            wake(room, waiter);
    pthread_mutex_unlock(&room->lock);
}

/* A client that has gone must not keep its connection, or its place in a quota. */
static void wake_those_left(WaitingRoom *room)
{
    struct epoll_event events[HANGUPS_AT_ONCE];
    /* The lock keeps the waiters from leaving between the two steps. */
    pthread_mutex_lock(&room->lock);
    int count = epoll_wait(room->hangups, events, HANGUPS_AT_ONCE, 0);
    for (int i = 0; i < count; i++)
        wake(room, events[i].data.ptr);
    pthread_mutex_unlock(&room->lock);
}

/* Gives the time at which the next is due, or `latest`. */
static int64_t wake_those_due(WaitingRoom *room, int64_t latest)
{
    int64_t now = monotonic_milliseconds();
    pthread_mutex_lock(&room->lock);
    for (Waiter *waiter = LIST_FIRST(&room->waiters); waiter; waiter = LIST_NEXT(waiter, link)) {
        if (waiter->parked && waiter->due <= now)
            wake(room, waiter);
        else if (waiter->parked && waiter->due < latest)
            latest = waiter->due;
    }
    pthread_mutex_unlock(&room->lock);
    return latest;
}

static void *listen_for_topics(void *context)
{
    WaitingRoom *room = context;
    while (!room->closed) {
        bool connected = db_each_notification(room->db, hear, room, NULL);
        int64_t pause = connected ? RECHECK_MILLISECONDS : RECONNECT_MILLISECONDS;
        int64_t due = wake_those_due(room, monotonic_milliseconds() + pause);
        struct pollfd sources[] = {{.fd = room->bell, .events = POLLIN},
                                   {.fd = room->hangups, .events = POLLIN},
                                   {.fd = db_socket(room->db), .events = POLLIN}};
        eventfd_t rings;
        poll(sources, COUNT_OF(sources), monotonic_until(due));
        if (sources[0].revents)
            eventfd_read(room->bell, &rings);
        if (sources[1].revents)
            wake_those_left(room);
    }
    return NULL;
}

WaitingRoom *waiting_room_open(const char *database_url, Pool *pool)
{
    WaitingRoom *room = alloc_zeroed(1, sizeof *room);
    room->db = db_create(database_url);
    room->pool = pool;
    room->bell = eventfd(0, EFD_CLOEXEC);
    room->hangups = epoll_create1(EPOLL_CLOEXEC);
    pthread_mutex_init(&room->lock, NULL);
    db_listen(room->db);
    if (room->bell < 0 || room->hangups < 0 ||
        pthread_create(&room->listener, NULL, listen_for_topics, room) != 0)
        abort();
    return room;
}

void waiting_room_close(WaitingRoom *room)
{
    room->closed = true;
    eventfd_write(room->bell, 1);
    pthread_join(room->listener, NULL);
    hear(room, NULL);
}

void waiting_room_free(WaitingRoom *room)
{
    db_destroy(room->db);
    close(room->bell);
    close(room->hangups);
    free(room);
}

void waiter_watch(Waiter *waiter, Topic topic)
{
    if (!waiter->asked)
        return;
    WaitingRoom *room = waiter->room;
    pthread_mutex_lock(&room->lock);
    if (!waiter->entered) {
        struct epoll_event hangup = {.events = EPOLLRDHUP | EPOLLONESHOT, .data.ptr = waiter};
        epoll_ctl(room->hangups, EPOLL_CTL_ADD, waiter->socket, &hangup);
        LIST_INSERT_HEAD(&room->waiters, waiter, link);
        room->count++;
    }
    waiter->topic = topic;
    waiter->entered = true;
    waiter->missed = false;
    pthread_mutex_unlock(&room->lock);
}

bool waiter_has_time(const Waiter *waiter)
{
    struct pollfd client = {.fd = waiter->socket, .events = POLLRDHUP};
    return !waiter->room->closed && monotonic_milliseconds() < waiter->deadline &&
           poll(&client, 1, 0) == 0;
}

bool waiter_park(Waiter *waiter)
{
    WaitingRoom *room = waiter->room;
    pthread_mutex_lock(&room->lock);
    int64_t recheck =
        monotonic_milliseconds() + RECHECK_MILLISECONDS + room->count * SPACING_MILLISECONDS;
    bool parked = waiter->entered && !waiter->missed && !room->closed;
    waiter->parked = parked;
    waiter->due = waiter->deadline < recheck ? waiter->deadline : recheck;
    pthread_mutex_unlock(&room->lock);
    eventfd_write(room->bell, 1);
    return parked;
}

void waiter_leave(Waiter *waiter)
{
    if (!waiter->entered)
        return;
    pthread_mutex_lock(&waiter->room->lock);
    epoll_ctl(waiter->room->hangups, EPOLL_CTL_DEL, waiter->socket, NULL);
    LIST_REMOVE(waiter, link);
    waiter->room->count--;
    waiter->entered = false;
    pthread_mutex_unlock(&waiter->room->lock);
}
