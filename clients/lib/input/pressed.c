/* What is down, so that the library can end it when the daemon no longer can. */
#include <stdio.h>

#include "screen.h"
#include "util/array.h"

enum {
    HELD_MAX = 256
};

struct held {
    rd_event event; /* but for its texts, which are below */
    char layer[WIRE_NAME_MAX + 1], tag[WIRE_NAME_MAX + 1], down_tag[WIRE_NAME_MAX + 1];
    char key[WIRE_NAME_MAX + 1];
};

static void held_copy_text(char to[WIRE_NAME_MAX + 1], const char *from)
{
    (void)snprintf(to, WIRE_NAME_MAX + 1, "%s", from ? from : "");
}

static void held_remove(rd_screen *screen, size_t index)
{
    screen->held_count--;
    memmove(&screen->held[index], &screen->held[index + 1],
            (screen->held_count - index) * sizeof *screen->held);
}

static void held_add(rd_screen *screen, const rd_event *event)
{
    /* Only presses whose end went elsewhere, after a change of subscription, can pile up. */
    if (screen->held_count == HELD_MAX)
        held_remove(screen, 0);
    if (!array_reserve(&screen->held, &screen->held_capacity, screen->held_count + 1,
                       sizeof *screen->held))
        return;
    struct held *held = &screen->held[screen->held_count++];
    held->event = *event;
    held_copy_text(held->layer, event->layer);
    held_copy_text(held->tag, event->tag);
    held_copy_text(held->down_tag, event->down_tag);
    held_copy_text(held->key, event->key);
}

static void held_move(rd_screen *screen, const rd_event *event)
{
    for (size_t i = 0; i < screen->held_count; i++) {
        struct held *held = &screen->held[i];
        if (held->event.type != RD_EVENT_DOWN || held->event.id != event->id)
            continue;
        uint32_t button = held->event.button;
        held->event = *event;
        held->event.type = RD_EVENT_DOWN;
        held->event.button = button;
        held_copy_text(held->tag, event->tag);
    }
}

static void held_end(rd_screen *screen, enum rd_event_type began, const rd_event *event)
{
    for (size_t i = screen->held_count; i-- > 0;) {
        const rd_event *down = &screen->held[i].event;
        if (down->type == began && down->id == event->id && down->button == event->button &&
            down->code == event->code) {
            held_remove(screen, i);
            return;
        }
    }
}

void held_note(rd_screen *screen, const rd_event *event)
{
    if (event->type == RD_EVENT_DOWN || event->type == RD_EVENT_KEY_DOWN)
        held_add(screen, event);
    else if (event->type == RD_EVENT_MOVE)
        held_move(screen, event);
    else if (event->type == RD_EVENT_UP || event->type == RD_EVENT_CANCEL)
        held_end(screen, RD_EVENT_DOWN, event);
    else if (event->type == RD_EVENT_KEY_UP)
        held_end(screen, RD_EVENT_KEY_DOWN, event);
    else if (event->type == RD_EVENT_LOST)
        screen->held_count = 0;
    else if (event->type == RD_EVENT_FOCUS || event->type == RD_EVENT_UNFOCUS)
        screen->focused = event->type == RD_EVENT_FOCUS;
}

void held_release(rd_screen *screen)
{
    while (screen->held_count > 0) {
        const struct held *held = &screen->held[--screen->held_count];
        rd_event event = held->event;
        event.type = event.type == RD_EVENT_DOWN ? RD_EVENT_CANCEL : RD_EVENT_KEY_UP;
        event.time = 0;
        event.layer = held->layer;
        event.tag = held->tag;
        event.down_tag = held->down_tag;
        event.key = held->key;
        event.text = NULL;
        events_push(screen, event);
    }
    if (screen->focused)
        events_push(screen, (rd_event){.type = RD_EVENT_UNFOCUS});
    screen->focused = false;
}
