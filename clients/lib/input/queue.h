/* Events that the program has not asked for yet. The queue is bounded: under a backlog moves are
 * merged, and at the limit the oldest events go and RD_EVENT_LOST takes their place. */
#pragma once

#include "rasterd.h"

enum {
    QUEUE_MERGE_FROM = 256,
    QUEUE_LIMIT = 16384 /* the longest injected text fits */
};

/* Starts as zeros. */
struct queue {
    struct queue_item *first, *last;
    struct queue_item *taken; /* the last one handed out, which the program may still use */
    size_t length;
    uint32_t lost;
    rd_event lost_event;
};

/* Copies the event and its texts, which may be NULL. A time of 0 becomes the present. */
void queue_push(struct queue *queue, const rd_event *event);

/* The oldest event, valid until the next call; or NULL. */
rd_event *queue_take(struct queue *queue);

void queue_finish(struct queue *queue);

static inline bool queue_is_empty(const struct queue *queue)
{
    return !queue->first && !queue->lost;
}
