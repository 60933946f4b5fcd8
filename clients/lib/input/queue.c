#include "input/queue.h"

#include <stdlib.h>
#include <string.h>

#include "util/deadline.h"

struct queue_item {
    struct queue_item *previous, *next;
    rd_event event;
    char texts[];
};

static struct queue_item *item_create(const rd_event *event)
{
    rd_event copy = *event;
    const char **texts[] = {&copy.layer, &copy.tag,    &copy.down_tag, &copy.key,
                            &copy.text,  &copy.device, &copy.motion};
    size_t count = sizeof texts / sizeof *texts, size = 0;
    for (size_t i = 0; i < count; i++) {
        if (!*texts[i])
            *texts[i] = "";
        size += strlen(*texts[i]) + 1;
    }
    struct queue_item *item = malloc(sizeof *item + size);
    if (!item)
        return NULL;
    char *at = item->texts;
    for (size_t i = 0; i < count; i++) {
        const char *text = *texts[i];
        *texts[i] = at;
        at = stpcpy(at, text) + 1;
    }
    if (!copy.time)
        copy.time = (uint64_t)deadline_now();
    item->event = copy;
    return item;
}

static struct queue_item *queue_unlink(struct queue *queue, struct queue_item *item)
{
    *(item == queue->first ? &queue->first : &item->previous->next) = item->next;
    *(item == queue->last ? &queue->last : &item->next->previous) = item->previous;
    queue->length--;
    return item;
}

/* Whether a later event of the same type says all that this one does. */
static bool queue_is_update(const rd_event *event)
{
    return event->type == RD_EVENT_MOVE || event->type == RD_EVENT_SHOWN ||
           event->type == RD_EVENT_SCROLL;
}

/* A queued event that the new one supersedes, or NULL. */
static struct queue_item *queue_find_outdated(const struct queue *queue, const rd_event *event)
{
    if (!queue_is_update(event) ||
        (event->type == RD_EVENT_MOVE && queue->length < QUEUE_MERGE_FROM))
        return NULL;
    struct queue_item *item = queue->last;
    for (int looked = 0; item && looked < 32; item = item->previous, looked++) {
        const rd_event *old = &item->event;
        if (!queue_is_update(old))
            return NULL;
        if (old->type == event->type && old->id == event->id && old->source == event->source &&
            (event->type != RD_EVENT_SCROLL || strcmp(old->layer, event->layer) == 0))
            return item;
    }
    return NULL;
}

static void queue_count_lost(struct queue *queue, const rd_event *event)
{
    if (queue_is_update(event))
        return;
    uint32_t count = event->type == RD_EVENT_LOST ? event->count : 1;
    queue->lost = count > UINT32_MAX - queue->lost ? UINT32_MAX : queue->lost + count;
}

void queue_push(struct queue *queue, const rd_event *event)
{
    struct queue_item *item = item_create(event);
    if (!item) {
        queue_count_lost(queue, event);
        return;
    }
    struct queue_item *dropped = queue_find_outdated(queue, event);
    if (!dropped && queue->length == QUEUE_LIMIT) {
        dropped = queue->first;
        queue_count_lost(queue, &dropped->event);
    }
    if (dropped)
        free(queue_unlink(queue, dropped));

    item->previous = queue->last;
    item->next = NULL;
    *(queue->last ? &queue->last->next : &queue->first) = item;
    queue->last = item;
    queue->length++;
}

rd_event *queue_take(struct queue *queue)
{
    free(queue->taken);
    queue->taken = NULL;
    if (queue->lost) {
        rd_event *event = &queue->lost_event;
        *event = (rd_event){.type = RD_EVENT_LOST, .time = deadline_now(), .count = queue->lost};
        event->layer = event->tag = event->down_tag = event->key = event->text = event->device = "";
        event->motion = "";
        queue->lost = 0;
        return event;
    }
    if (!queue->first)
        return NULL;
    queue->taken = queue_unlink(queue, queue->first);
    return &queue->taken->event;
}

void queue_finish(struct queue *queue)
{
    while (queue_take(queue))
        ;
}
