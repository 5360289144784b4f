/* The conversation between a worker and its child, over a stream socket. The child has nothing
 * else: whatever it needs from the database, it asks for here. */
#pragma once

#include "base/buffer.h"

typedef enum {
    /* From the worker. */
    MESSAGE_JOB,   /* JSON: {definition, limits, libraries}; `number` is the most threads */
    MESSAGE_CHUNK, /* answers a read; empty at the end */

    /* From the child. */
    MESSAGE_READ_ARTIFACT, /* its digest; `number` is the offset */
    MESSAGE_READ_PROFILE,  /* its key; one chunk answers, which is empty if there is none */
    MESSAGE_WRITE_PROFILE, /* its key, then its bytes */
    MESSAGE_PROGRESS,      /* JSON */
    MESSAGE_OPEN_OUTPUT,   /* its name; outputs are numbered from 0 as they are opened */
    MESSAGE_OUTPUT,        /* more bytes of the output `number` */
    MESSAGE_WORK,          /* the digest of the work, for this engine and these libraries */
    MESSAGE_RESULT,        /* JSON; the last message */
    MESSAGE_FAILURE,       /* JSON; the last message; `number` is its ErrorKind */
    MESSAGE_DECLINE,       /* why this host cannot run the job; the last message */
} MessageKind;

/* Zero it before its first use, and free `payload` after its last. */
typedef struct {
    MessageKind kind;
    uint64_t number;
    Buffer payload;
} Message;

/* Both block, and give false if the other end has gone or sends an invalid message. */
bool channel_send(int channel, MessageKind kind, uint64_t number, Bytes payload);
bool channel_receive(int channel, Message *message);
