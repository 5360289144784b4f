#include "worker/channel.h"

#include <errno.h>
#include <sys/socket.h>

#include "base/alloc.h"

enum { LARGEST_PAYLOAD = 1 << 28 };

typedef struct {
    uint64_t kind, number, size;
} Header;

static bool send_all(int channel, const void *bytes, size_t size)
{
    for (size_t done = 0; done < size;) {
        ssize_t sent = send(channel, (const char *)bytes + done, size - done, MSG_NOSIGNAL);
        if (sent < 0 && errno != EINTR)
            return false;
        done += sent > 0 ? (size_t)sent : 0;
    }
    return true;
}

static bool receive_all(int channel, void *bytes, size_t size)
{
    for (size_t done = 0; done < size;) {
        ssize_t received = recv(channel, (char *)bytes + done, size - done, 0);
        if (received == 0 || (received < 0 && errno != EINTR))
            return false;
        done += received > 0 ? (size_t)received : 0;
    }
    return true;
}

bool channel_send(int channel, MessageKind kind, uint64_t number, Bytes payload)
{
    Header header = {kind, number, payload.size};
    return send_all(channel, &header, sizeof header) &&
           send_all(channel, payload.data, payload.size);
}

bool channel_receive(int channel, Message *message)
{
    Header header;
    if (!receive_all(channel, &header, sizeof header) || header.size > LARGEST_PAYLOAD)
        return false;
    message->kind = (MessageKind)header.kind;
    message->number = header.number;
    Buffer *payload = &message->payload;
    payload->data = alloc_grow(payload->data, &payload->capacity, header.size + 1, 1);
    bool whole = receive_all(channel, payload->data, header.size);
    payload->size = whole ? header.size : 0;
    payload->data[payload->size] = '\0';
    return whole;
}
