#include "dispatch.h"

#include "commit.h"
#include "draw/frame.h"
#include "util/copy_text.h"

static void dispatch_push(rd_screen *screen, rd_event event)
{
    queue_push(&screen->queue, &event);
    link_set_owner_has_events(&screen->link, !queue_is_empty(&screen->queue));
}

static bool dispatch_is_for_request(const rd_screen *screen, uint32_t serial)
{
    return serial != 0 && serial == screen->request.serial;
}

static void dispatch_output(rd_screen *screen, const struct wire_output *fields)
{
    struct output old = screen->output, *now = &screen->output;
    now->fields = *fields;
    COPY_TEXT(now->backend, fields->backend);
    COPY_TEXT(now->device, fields->device);
    COPY_TEXT(now->connector, fields->connector);
    COPY_TEXT(now->format, fields->format);

    bool first = !link_is_up(&screen->link), outputs_changed = screen->outputs_changed;
    screen->outputs_changed = false;
    rd_event event = {.width = fields->width, .height = fields->height};
    if (old.fields.width &&
        (old.fields.width != event.width || old.fields.height != event.height)) {
        event.type = RD_EVENT_RESIZE;
        dispatch_push(screen, event);
    } else if (!first && (outputs_changed ||
                          memcmp(&old.fields, fields,
                                 offsetof(struct wire_output, brightness) + sizeof(int32_t)) != 0 ||
                          strcmp(old.device, now->device) != 0 ||
                          strcmp(old.connector, now->connector) != 0)) {
        event.type = RD_EVENT_DISPLAY;
        dispatch_push(screen, event);
    }
    if (first && screen->report_reconnection) {
        event.type = RD_EVENT_RECONNECTED;
        event.restored = screen->link.peer.features & WIRE_FEATURE_RESTORED;
        dispatch_push(screen, event);
    }
}

/* The command that a request serves, by the name that the program's author knows. */
static const char *dispatch_command_name(uint32_t opcode)
{
    switch (opcode) {
    case WIRE_MASKS:
    case WIRE_MASK_CREATE:
        return "text";
    case WIRE_PATH_CREATE:
    case WIRE_KEPT_PATH:
        return "path";
    case WIRE_FILL_KEPT_PATH:
        return "fill-path";
    case WIRE_GROUP_BEGIN:
        return "shadow";
    case WIRE_CLIP_KEEP:
        return "clip";
    default:
        return wire_request_name((uint16_t)opcode);
    }
}

static void dispatch_error(rd_screen *screen, const struct wire_error *error)
{
    struct failure failure;
    failure_set(&failure, failure_status_of_cause(error->cause), "%s", error->reason);
    const char *command = dispatch_command_name(error->opcode);
    if (command && error->opcode != WIRE_COMMIT)
        failure_prefix(&failure, command);
    failure.mark = error->mark;

    bool is_frame = !(error->serial & SERIAL_QUERY);
    if (is_frame) {
        frame_note_ended(screen, error->serial);
        commit_invalidate(screen, error->serial);
    }
    if (dispatch_is_for_request(screen, error->serial)) {
        screen->request.ended = true;
        screen->request.status = screen_report(screen, &failure);
    } else if (is_frame) {
        dispatch_push(screen, (rd_event){.type = RD_EVENT_REFUSED,
                                         .frame = error->serial,
                                         .status = failure.status,
                                         .mark = failure.mark,
                                         .text = failure.text});
    }
}

static void dispatch_shown(rd_screen *screen, const struct wire_shown *shown)
{
    frame_note_ended(screen, shown->serial);
    uint32_t serial = screen->request.serial;
    if (serial && !(serial & SERIAL_QUERY) && frame_reached(serial, shown->serial))
        screen->request.ended = true;
    if (!screen->last_nowait_frame)
        return;
    if (frame_reached(screen->last_nowait_frame, shown->serial))
        screen->last_nowait_frame = 0;
    dispatch_push(screen,
                  (rd_event){.type = RD_EVENT_SHOWN, .time = shown->time, .frame = shown->serial});
}

static void dispatch_answer(rd_screen *screen, uint32_t serial, const struct wire_event *answer)
{
    struct request *request = &screen->request;
    if (dispatch_is_for_request(screen, serial) && request->take && request->status == RD_OK &&
        !request->take(request->data, answer))
        request->status = screen_fail(screen, RD_ERROR_MEMORY, "out of memory");
}

static void dispatch_input(rd_screen *screen, rd_event event)
{
    pressed_track(&screen->pressed, &event);
    dispatch_push(screen, event);
}

static void dispatch_pointer(rd_screen *screen, const struct wire_pointer *pointer)
{
    struct wire_travel travel = screen->travel;
    screen->travel = (struct wire_travel){0};
    char device[sizeof screen->origin];
    COPY_TEXT(device, screen->origin);
    screen->origin[0] = '\0';
    if (pointer->action > WIRE_ACTION_WHEEL)
        return;
    dispatch_input(screen,
                   (rd_event){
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
                       .tapped = pointer->action == WIRE_ACTION_UP && !travel.dragged &&
                                 strcmp(pointer->tag, pointer->down_tag) == 0,
                       .distance = travel.distance > INT_MAX ? INT_MAX : (int)travel.distance,
                       .device = device,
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
    screen->subscriptions.wants_focus &= focused;
    dispatch_input(screen, (rd_event){.type = focused ? RD_EVENT_FOCUS : RD_EVENT_UNFOCUS});
}

static void dispatch_motion_end(rd_screen *screen, const struct wire_motion_end *end)
{
    static const char *const names[] = {
        [WIRE_MOTION_SLIDE] = "slide",
        [WIRE_MOTION_FADE] = "fade",
        [WIRE_MOTION_SCROLL] = "scroll",
        [WIRE_MOTION_DRAG] = "drag",
    };
    if (end->motion > WIRE_MOTION_DRAG)
        return;
    dispatch_push(screen, (rd_event){.type = RD_EVENT_MOTION_END,
                                     .layer = end->layer,
                                     .scroll_x = end->scroll_x,
                                     .scroll_y = end->scroll_y,
                                     .motion = names[end->motion],
                                     .completed = end->completed});
}

static void dispatch_message(void *owner, const struct wire_event *event)
{
    rd_screen *screen = owner;
    switch (event->opcode) {
    case WIRE_ERROR:
        dispatch_error(screen, &event->error);
        break;
    case WIRE_DONE:
        screen->request.ended |= dispatch_is_for_request(screen, event->done.serial);
        break;
    case WIRE_SHOWN:
        dispatch_shown(screen, &event->shown);
        break;
    case WIRE_OUTPUT:
        dispatch_output(screen, &event->output);
        break;
    case WIRE_OUTPUTS_CHANGED:
        screen->outputs_changed = true;
        break;
    case WIRE_CHANGED:
        dispatch_push(screen, (rd_event){.type = RD_EVENT_CHANGED});
        break;
    case WIRE_PATCH:
    case WIRE_MORE:
    case WIRE_OUTPUT_INFO:
    case WIRE_LAYER_INFO:
    case WIRE_WINDOW_INFO:
    case WIRE_STAT:
    case WIRE_ROWS:
    case WIRE_HIT:
        /* Every answer starts with its serial, as `done` does. */
        dispatch_answer(screen, event->done.serial, event);
        break;
    case WIRE_TRAVEL:
        screen->travel = event->travel;
        break;
    case WIRE_ORIGIN:
        COPY_TEXT(screen->origin, event->origin.device);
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
    case WIRE_SCROLL:
        dispatch_push(screen, (rd_event){.type = RD_EVENT_SCROLL,
                                         .layer = event->scroll.layer,
                                         .scroll_x = event->scroll.scroll_x,
                                         .scroll_y = event->scroll.scroll_y});
        break;
    case WIRE_MOTION_END:
        dispatch_motion_end(screen, &event->motion_end);
        break;
    case WIRE_LOST:
        dispatch_input(screen, (rd_event){.type = RD_EVENT_LOST, .count = event->lost.count});
        break;
    }
}

static bool dispatch_connected(void *owner)
{
    rd_screen *screen = owner;
    return subscriptions_queue_all(&screen->subscriptions, &screen->link.out);
}

static void dispatch_disconnected(void *owner)
{
    rd_screen *screen = owner;
    screen->ended_frame = screen->frame - 1;
    screen->last_nowait_frame = 0;
    screen->travel = (struct wire_travel){0};
    screen->origin[0] = '\0';
    screen->report_reconnection = screen->loss_unreported = true;
    if (!(screen->pending & FRAME_EMPTY))
        screen->pending |= FRAME_INCOMPLETE;
    commit_invalidate(screen, 0);
    pressed_release_all(&screen->pressed, &screen->queue);
    dispatch_push(screen, (rd_event){.type = RD_EVENT_DISCONNECTED,
                                     .status = screen->link.failure.status,
                                     .text = screen->link.failure.text});
}

const struct link_listener dispatch_listener = {
    .message = dispatch_message,
    .connected = dispatch_connected,
    .disconnected = dispatch_disconnected,
};
