/* What a client has sent: bytes cut into messages, and the descriptors that came with them. */
#pragma once

#include "base/budget.h"
#include "wire.h"

enum {
    INBOX_FDS = 32
};

/* Starts as zeros but for the budget. */
struct inbox {
    struct wire_buffer bytes;
    struct budget *budget;
    size_t charged;     /* for the large message at the front */
    size_t skipping;    /* bytes still to come of a message that there was no room for */
    int fds[INBOX_FDS]; /* -1 for one that was not a memfd */
    int fd_count;
    bool at_end; /* no more will come */
};

/* Reads the socket once. Returns false if the connection cannot go on. */
bool inbox_fill(struct inbox *inbox, int socket, struct fault *fault);

enum inbox_state {
    INBOX_MESSAGE, /* a whole one is at the front */
    INBOX_WAITING,
    INBOX_SKIPPED, /* one is being thrown away for want of memory; the fault says so */
    INBOX_BROKEN,
};

enum inbox_state inbox_examine(struct inbox *inbox, struct wire_header *header,
                               struct fault *fault);

static inline const uint8_t *inbox_front(const struct inbox *inbox)
{
    return inbox->bytes.data + inbox->bytes.start;
}

/* inbox_examine, with its usual answer found inline. */
static inline enum inbox_state inbox_peek(struct inbox *inbox, struct wire_header *header,
                                          struct fault *fault)
{
    size_t size = wire_buffer_size(&inbox->bytes);
    if (size >= sizeof *header) {
        *header = wire_header_at(inbox_front(inbox));
        if (wire_header_is_aligned(*header) && header->size <= size)
            return INBOX_MESSAGE;
    }
    return inbox_examine(inbox, header, fault);
}

void inbox_shrink(struct inbox *inbox);

static inline void inbox_pop(struct inbox *inbox, size_t size)
{
    wire_buffer_consume(&inbox->bytes, size);
    if (inbox->charged > 0)
        inbox_shrink(inbox);
}

/* The oldest descriptor, or -1. It stays the inbox's, until inbox_drop_fd. */
int inbox_first_fd(const struct inbox *inbox);
void inbox_drop_fd(struct inbox *inbox);

void inbox_finish(struct inbox *inbox);
