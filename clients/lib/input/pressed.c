#include "input/pressed.h"

#include "util/array.h"
#include "util/copy_text.h"
#include "wire.h"

enum {
    PRESSED_MAX = 256
};

struct press {
    rd_event event; /* its text pointers are stale: use the arrays below */
    char layer[WIRE_NAME_MAX + 1], tag[WIRE_NAME_MAX + 1], down_tag[WIRE_NAME_MAX + 1];
    char key[WIRE_NAME_MAX + 1];
};

static void pressed_remove(struct pressed *pressed, size_t index)
{
    pressed->count--;
    memmove(&pressed->items[index], &pressed->items[index + 1],
            (pressed->count - index) * sizeof *pressed->items);
}

static void pressed_add(struct pressed *pressed, const rd_event *event)
{
    /* After a change of subscription a press's release may go to another client, and its entry is
     * then never removed. The limit keeps such entries from piling up. */
    if (pressed->count == PRESSED_MAX)
        pressed_remove(pressed, 0);
    if (!array_reserve(&pressed->items, &pressed->capacity, pressed->count + 1,
                       sizeof *pressed->items))
        return;
    struct press *press = &pressed->items[pressed->count++];
    press->event = *event;
    COPY_TEXT(press->layer, event->layer ? event->layer : "");
    COPY_TEXT(press->tag, event->tag ? event->tag : "");
    COPY_TEXT(press->down_tag, event->down_tag ? event->down_tag : "");
    COPY_TEXT(press->key, event->key ? event->key : "");
}

static void pressed_move(struct pressed *pressed, const rd_event *event)
{
    for (size_t i = 0; i < pressed->count; i++) {
        struct press *press = &pressed->items[i];
        if (press->event.type != RD_EVENT_DOWN || press->event.id != event->id)
            continue;
        uint32_t button = press->event.button;
        press->event = *event;
        press->event.type = RD_EVENT_DOWN;
        press->event.button = button;
        COPY_TEXT(press->tag, event->tag ? event->tag : "");
    }
}

static void pressed_end(struct pressed *pressed, enum rd_event_type began, const rd_event *event)
{
    for (size_t i = pressed->count; i-- > 0;) {
        const rd_event *down = &pressed->items[i].event;
        if (down->type == began && down->id == event->id && down->button == event->button &&
            down->code == event->code) {
            pressed_remove(pressed, i);
            return;
        }
    }
}

void pressed_track(struct pressed *pressed, const rd_event *event)
{
    if (event->type == RD_EVENT_DOWN || event->type == RD_EVENT_KEY_DOWN)
        pressed_add(pressed, event);
    else if (event->type == RD_EVENT_MOVE)
        pressed_move(pressed, event);
    else if (event->type == RD_EVENT_UP || event->type == RD_EVENT_CANCEL)
        pressed_end(pressed, RD_EVENT_DOWN, event);
    else if (event->type == RD_EVENT_KEY_UP)
        pressed_end(pressed, RD_EVENT_KEY_DOWN, event);
    else if (event->type == RD_EVENT_LOST)
        pressed->count = 0;
    else if (event->type == RD_EVENT_FOCUS || event->type == RD_EVENT_UNFOCUS)
        pressed->focused = event->type == RD_EVENT_FOCUS;
}

void pressed_release_all(struct pressed *pressed, struct queue *queue)
{
    while (pressed->count > 0) {
        const struct press *press = &pressed->items[--pressed->count];
        rd_event event = press->event;
        event.type = event.type == RD_EVENT_DOWN ? RD_EVENT_CANCEL : RD_EVENT_KEY_UP;
        event.time = 0;
        event.layer = press->layer;
        event.tag = press->tag;
        event.down_tag = press->down_tag;
        event.key = press->key;
        event.text = event.device = NULL;
        queue_push(queue, &event);
    }
    if (pressed->focused)
        queue_push(queue, &(rd_event){.type = RD_EVENT_UNFOCUS});
    pressed->focused = false;
}

void pressed_finish(struct pressed *pressed)
{
    free(pressed->items);
}
