#include "input/mouse.h"

#include <math.h>

#include "base/clock.h"

void mouse_init(struct mouse *mouse, struct seat *seat, const struct placement *placement,
                const struct libevdev *evdev, enum role_pointing kind)
{
    *mouse = (struct mouse){
        .seat = seat,
        .placement = placement,
        .kind = kind,
        .x_axis = role_axis(evdev, ABS_X),
        .y_axis = role_axis(evdev, ABS_Y),
        .x = libevdev_get_event_value(evdev, EV_ABS, ABS_X),
        .y = libevdev_get_event_value(evdev, EV_ABS, ABS_Y),
        .knob_code = kind == ROLE_KNOB ? role_knob_axis(evdev) : -1,
    };
    if (mouse->knob_code >= 0) {
        mouse->knob_axis = role_axis(evdev, mouse->knob_code);
        mouse->knob_position = libevdev_get_event_value(evdev, EV_ABS, mouse->knob_code);
    }
}

static void note_button(struct mouse *mouse, unsigned code, bool down)
{
    if (code == BTN_TOOL_FINGER)
        mouse->finger = down;
    if (code == BTN_TOUCH && mouse->kind == ROLE_TABLET)
        code = BTN_LEFT;
    if (code < BTN_LEFT || code >= BTN_LEFT + SEAT_BUTTONS)
        return;
    /* The kernel counts left, right, middle; we count from left to right. */
    uint32_t bit = 1U << (code == BTN_RIGHT ? 2 : code == BTN_MIDDLE ? 1 : code - BTN_LEFT);
    mouse->pressed = down ? mouse->pressed | bit : mouse->pressed & ~bit;
    mouse->has_position |= mouse->kind == ROLE_TABLET;
}

/* The steps to a knob's new position. A change of over half the range means that it has wrapped.
 * The kernel's rotary-encoder driver wraps just before its maximum, and other devices after it. */
static int64_t steps_to(struct mouse *mouse, int position)
{
    struct axis axis = mouse->knob_axis;
    bool at_maximum = position == axis.last || mouse->knob_position == axis.last;
    int64_t turn = (int64_t)fabs(axis.last - axis.first) + at_maximum;
    int64_t steps = (int64_t)position - mouse->knob_position;
    mouse->knob_position = position;
    return 2 * steps > turn ? steps - turn : 2 * steps < -turn ? steps + turn : steps;
}

/* The high-resolution axes repeat what the wheels' own say. */
static void turn_knob(struct mouse *mouse, const struct input_event *event)
{
    unsigned code = event->code;
    if (event->type == EV_ABS && (int)code == mouse->knob_code)
        *(code == ABS_Y ? &mouse->wheel_y : &mouse->wheel_x) += steps_to(mouse, event->value);
    else if (event->type == EV_REL && code != REL_WHEEL_HI_RES && code != REL_HWHEEL_HI_RES)
        *(code == REL_Y ? &mouse->wheel_y : &mouse->wheel_x) += event->value;
}

void mouse_event(struct mouse *mouse, const struct input_event *event)
{
    unsigned code = event->code;
    if (event->type == EV_KEY) {
        note_button(mouse, code, event->value != 0);
    } else if (event->type == EV_REL && code == REL_WHEEL) {
        mouse->wheel_y -= event->value;
    } else if (mouse->kind == ROLE_KNOB) {
        turn_knob(mouse, event);
    } else if (event->type == EV_ABS && (code == ABS_X || code == ABS_Y)) {
        *(code == ABS_X ? &mouse->x : &mouse->y) = event->value;
        mouse->has_position |= mouse->kind == ROLE_TABLET;
    } else if (event->type == EV_REL && (code == REL_X || code == REL_Y)) {
        *(code == REL_X ? &mouse->dx : &mouse->dy) += event->value;
    } else if (event->type == EV_REL && (code == REL_HWHEEL || code == REL_DIAL)) {
        mouse->wheel_x += event->value;
    }
}

static void emit(struct mouse *mouse, struct input_pointer event)
{
    struct seat *seat = mouse->seat;
    event.x = seat->pointer.x;
    event.y = seat->pointer.y;
    event.source = mouse->kind == ROLE_TABLET ? INPUT_TABLET : INPUT_MOUSE;
    event.knob = mouse->kind == ROLE_KNOB;
    event.device = mouse->placement->pattern;
    if (mouse->kind == ROLE_TABLET) {
        event.raw_x = axis_fraction(mouse->x_axis, mouse->x);
        event.raw_y = axis_fraction(mouse->y_axis, mouse->y);
    }
    seat->listener.pointer(seat->listener.data, &event);
}

static int32_t whole_steps(double amount)
{
    return (int32_t)fmin(fmax(amount, -(1 << 20)), 1 << 20);
}

/* Turns a finger's movement into relative motion. The width of the pad maps to the width of the
 * first output. */
static void track_touchpad(struct mouse *mouse, bool after_loss)
{
    if (mouse->finger && mouse->had_finger && !after_loss) {
        struct box pad_reach = mouse->seat->outputs[0].box;
        double scale = (pad_reach.x1 - pad_reach.x0) / (mouse->x_axis.last - mouse->x_axis.first);
        mouse->dx += ((double)mouse->x - mouse->from_x) * scale;
        mouse->dy += ((double)mouse->y - mouse->from_y) * scale;
    }
    mouse->had_finger = mouse->finger;
    mouse->from_x = mouse->x;
    mouse->from_y = mouse->y;
}

/* A mouse lies on the desk and does not turn with the panel, so its motion is not rotated. */
static void move(struct mouse *mouse, uint64_t time)
{
    struct seat *seat = mouse->seat;
    struct point to = {seat->pointer.x + whole_steps(mouse->dx),
                       seat->pointer.y + whole_steps(mouse->dy)};
    if (mouse->has_position)
        to = seat_locate(seat, mouse->placement, axis_fraction(mouse->x_axis, mouse->x),
                         axis_fraction(mouse->y_axis, mouse->y));
    mouse->dx -= trunc(mouse->dx);
    mouse->dy -= trunc(mouse->dy);
    mouse->has_position = false;
    if (seat_move_pointer(seat, to))
        emit(mouse, (struct input_pointer){.action = INPUT_MOVE, .time = time});
}

/* A button is down from the first device that presses it until the last one lets go. */
static void apply_buttons(struct mouse *mouse, enum input_action ending, uint64_t time)
{
    for (uint32_t i = 0; i < SEAT_BUTTONS; i++) {
        if (!((mouse->emitted ^ mouse->pressed) >> i & 1))
            continue;
        bool down = mouse->pressed >> i & 1;
        int *holders = &mouse->seat->holders[i];
        *holders += down ? 1 : -1;
        if (*holders == (down ? 1 : 0))
            emit(mouse, (struct input_pointer){
                            .action = down ? INPUT_DOWN : ending, .button = i + 1, .time = time});
    }
    mouse->emitted = mouse->pressed;
}

void mouse_report(struct mouse *mouse, bool after_loss, uint64_t time)
{
    if (mouse->kind == ROLE_TOUCHPAD)
        track_touchpad(mouse, after_loss);
    move(mouse, time);
    apply_buttons(mouse, after_loss ? INPUT_CANCEL : INPUT_UP, time);
    if (mouse->wheel_x || mouse->wheel_y)
        emit(mouse, (struct input_pointer){.action = INPUT_WHEEL,
                                           .wheel_x = whole_steps((double)mouse->wheel_x),
                                           .wheel_y = whole_steps((double)mouse->wheel_y),
                                           .time = time});
    mouse->wheel_x = mouse->wheel_y = 0;
}

void mouse_finish(struct mouse *mouse)
{
    mouse->pressed = 0;
    apply_buttons(mouse, INPUT_CANCEL, clock_now());
}
