/* What each message from the daemon means. Nothing here sends, as it runs in the middle of sends.
 */
#include <stdio.h>

#include "draw/frame.h"

#define COPY_TEXT(to, from) (void)snprintf(to, sizeof(to), "%s", from)

static int dispatch_status_of(uint32_t cause)
{
    return cause >= WIRE_CAUSE_INVALID && cause <= WIRE_CAUSE_PROTOCOL ? -(int)cause
                                                                       : RD_ERROR_SYSTEM;
}

static bool dispatch_is_awaited(const rd_screen *screen, uint32_t serial)
{
    return serial != 0 && serial == screen->awaited.serial;
}

static void dispatch_welcome(rd_screen *screen, const struct wire_welcome *welcome)
{
    if (screen->link != LINK_GREETING || welcome->version != WIRE_VERSION) {
        failure_set(&screen->link_failure, RD_ERROR_PROTOCOL,
                    "rasterd at %s speaks protocol %u, and this library %d", rd_socket_path(screen),
                    welcome->version, WIRE_VERSION);
        connection_drop(screen);
        return;
    }
    screen->link = LINK_WELCOMED;
    screen->features = welcome->features;
    screen->memory_limit = welcome->memory_limit;
    COPY_TEXT(screen->release, welcome->release);
    COPY_TEXT(screen->simd, welcome->simd);
}

static void dispatch_fatal(rd_screen *screen, const struct wire_fatal *fatal)
{
    /* Whatever the cause, an established client must learn that its picture may be gone. */
    int status = screen->link == LINK_UP ? RD_ERROR_CONNECTION : dispatch_status_of(fatal->cause);
    failure_set(&screen->link_failure, status, "rasterd closed the connection: %s", fatal->reason);
    connection_drop(screen);
}

static void dispatch_output(rd_screen *screen, const struct wire_output *fields)
{
    if (fields->output != 0 || screen->link == LINK_GREETING)
        return;
    struct output old = screen->output, *now = &screen->output;
    now->fields = *fields;
    COPY_TEXT(now->backend, fields->backend);
    COPY_TEXT(now->device, fields->device);
    COPY_TEXT(now->connector, fields->connector);
    COPY_TEXT(now->format, fields->format);

    bool first = screen->link == LINK_WELCOMED;
    screen->link = LINK_UP;
    rd_event event = {.width = fields->width, .height = fields->height};
    if (old.fields.width &&
        (old.fields.width != event.width || old.fields.height != event.height)) {
        event.type = RD_EVENT_RESIZE;
        events_push(screen, event);
    } else if (!first && (memcmp(&old.fields, fields,
                                 offsetof(struct wire_output, brightness) + sizeof(int32_t)) != 0 ||
                          strcmp(old.device, now->device) != 0 ||
                          strcmp(old.connector, now->connector) != 0)) {
        event.type = RD_EVENT_DISPLAY;
        events_push(screen, event);
    }
    if (first && screen->announce) {
        event.type = RD_EVENT_RECONNECTED;
        event.restored = screen->features & WIRE_FEATURE_RESTORED;
        events_push(screen, event);
    }
}

static void dispatch_error(rd_screen *screen, const struct wire_error *error)
{
    struct failure failure;
    failure_set(&failure, dispatch_status_of(error->cause), "%s", error->reason);
    const char *command = error->opcode == WIRE_MASKS || error->opcode == WIRE_MASK_CREATE
                              ? "text"
                              : wire_request_name((uint16_t)error->opcode);
    if (command && error->opcode != WIRE_COMMIT)
        failure_prefix(&failure, command);
    failure.mark = error->mark;

    bool is_frame = !(error->serial & SERIAL_QUERY);
    if (is_frame)
        frame_doubt(screen, error->serial);
    if (dispatch_is_awaited(screen, error->serial)) {
        screen->awaited.ended = true;
        screen->awaited.status = screen_report(screen, &failure);
    } else if (is_frame) {
        events_push(screen, (rd_event){.type = RD_EVENT_REFUSED,
                                       .frame = error->serial,
                                       .status = failure.status,
                                       .mark = failure.mark,
                                       .text = failure.text});
    }
}

static void dispatch_shown(rd_screen *screen, const struct wire_shown *shown)
{
    uint32_t awaited = screen->awaited.serial;
    if (awaited && !(awaited & SERIAL_QUERY) && frame_reached(awaited, shown->serial))
        screen->awaited.ended = true;
    if (!screen->last_async)
        return;
    if (frame_reached(screen->last_async, shown->serial))
        screen->last_async = 0;
    events_push(screen,
                (rd_event){.type = RD_EVENT_SHOWN, .time = shown->time, .frame = shown->serial});
}

static void dispatch_answer(rd_screen *screen, uint32_t serial, const struct wire_event *answer)
{
    struct awaited *awaited = &screen->awaited;
    if (dispatch_is_awaited(screen, serial) && awaited->take && awaited->status == RD_OK &&
        !awaited->take(awaited->data, answer))
        awaited->status = screen_fail(screen, RD_ERROR_MEMORY, "out of memory");
}

static void dispatch_input(rd_screen *screen, rd_event event)
{
    held_note(screen, &event);
    events_push(screen, event);
}

static void dispatch_pointer(rd_screen *screen, const struct wire_pointer *pointer)
{
    if (pointer->action > WIRE_ACTION_WHEEL)
        return;
    dispatch_input(screen, (rd_event){
                               .type = RD_EVENT_DOWN + pointer->action,
                               .time = pointer->time,
                               .source = pointer->source,
                               .id = pointer->id,
                               .button = pointer->button,
                               .x = pointer->x,
                               .y = pointer->y,
                               .layer_x = pointer->layer_x,
                               .layer_y = pointer->layer_y,
                               .wheel_x = pointer->wheel_x,
                               .wheel_y = pointer->wheel_y,
                               .raw_x = pointer->raw_x,
                               .raw_y = pointer->raw_y,
                               .layer = pointer->layer,
                               .tag = pointer->tag,
                               .down_tag = pointer->down_tag,
                               .tapped = pointer->action == WIRE_ACTION_UP &&
                                         strcmp(pointer->tag, pointer->down_tag) == 0,
                           });
}

static void dispatch_key(rd_screen *screen, const struct wire_key *key)
{
    if (key->action > WIRE_KEYSTROKE_UP)
        return;
    dispatch_input(screen, (rd_event){
                               .type = RD_EVENT_KEY_DOWN + key->action,
                               .time = key->time,
                               .key = key->name,
                               .text = key->text,
                               .code = key->code,
                               .modifiers = key->modifiers,
                           });
}

static void dispatch_focus(rd_screen *screen, bool focused)
{
    screen->focus_taken &= focused;
    dispatch_input(screen, (rd_event){.type = focused ? RD_EVENT_FOCUS : RD_EVENT_UNFOCUS});
}

void dispatch_event(rd_screen *screen, const struct wire_event *event)
{
    switch (event->opcode) {
    case WIRE_WELCOME:
        dispatch_welcome(screen, &event->welcome);
        break;
    case WIRE_FATAL:
        dispatch_fatal(screen, &event->fatal);
        break;
    case WIRE_ERROR:
        dispatch_error(screen, &event->error);
        break;
    case WIRE_DONE:
        screen->awaited.ended |= dispatch_is_awaited(screen, event->done.serial);
        break;
    case WIRE_SHOWN:
        dispatch_shown(screen, &event->shown);
        break;
    case WIRE_OUTPUT:
        dispatch_output(screen, &event->output);
        break;
    case WIRE_LAYER_INFO:
    case WIRE_STAT:
    case WIRE_ROWS:
    case WIRE_HIT:
        /* Every answer starts with its serial, as `done` does. */
        dispatch_answer(screen, event->done.serial, event);
        break;
    case WIRE_POINTER:
        dispatch_pointer(screen, &event->pointer);
        break;
    case WIRE_KEY:
        dispatch_key(screen, &event->key);
        break;
    case WIRE_FOCUS_CHANGE:
        dispatch_focus(screen, event->focus_change.focused);
        break;
    case WIRE_LOST:
        dispatch_input(screen, (rd_event){.type = RD_EVENT_LOST, .count = event->lost.count});
        break;
    }
}
