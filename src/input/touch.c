#include "input/touch.h"

#include "base/clock.h"

static void read_slots(struct touch *touch, const struct libevdev *evdev)
{
    touch->current = libevdev_get_current_slot(evdev);
    for (int i = 0; i < min32(libevdev_get_num_slots(evdev), TOUCH_SLOTS); i++) {
        struct touch_slot *slot = &touch->slots[i];
        slot->tracking_id = libevdev_get_slot_value(evdev, i, ABS_MT_TRACKING_ID);
        slot->x = libevdev_get_slot_value(evdev, i, ABS_MT_POSITION_X);
        slot->y = libevdev_get_slot_value(evdev, i, ABS_MT_POSITION_Y);
    }
}

bool touch_init(struct touch *touch, struct seat *seat, const struct libevdev *evdev,
                enum role_pointing protocol)
{
    bool single = protocol == ROLE_TOUCH_SINGLE;
    bool has_button = libevdev_has_event_code(evdev, EV_KEY, BTN_TOUCH) ||
                      libevdev_has_event_code(evdev, EV_KEY, BTN_LEFT);
    /* Not every multi-touch screen that lists BTN_TOUCH sends it. So a contact counts as a touch
     * until BTN_TOUCH says otherwise, unless the screen also reports fingers that only hover. */
    bool hovers = has_button && libevdev_has_event_code(evdev, EV_ABS, ABS_MT_DISTANCE);
    *touch = (struct touch){
        .seat = seat,
        .protocol = protocol,
        .x_axis = role_axis(evdev, single ? ABS_X : ABS_MT_POSITION_X),
        .y_axis = role_axis(evdev, single ? ABS_Y : ABS_MT_POSITION_Y),
        .by_pressure = !has_button,
        .touched = !single && !hovers,
    };
    for (int i = 0; i < TOUCH_SLOTS; i++)
        touch->slots[i] = (struct touch_slot){.tracking_id = -1, .lifted = true};
    if (single) {
        touch->slots[0].tracking_id = 0;
        touch->slots[0].x = libevdev_get_event_value(evdev, EV_ABS, ABS_X);
        touch->slots[0].y = libevdev_get_event_value(evdev, EV_ABS, ABS_Y);
    } else if (protocol == ROLE_TOUCH_B) {
        read_slots(touch, evdev);
    }
    return protocol != ROLE_TOUCH_A || contacts_init(&touch->contacts, evdev);
}

static struct touch_slot *current_slot(struct touch *touch)
{
    return touch->current >= 0 && touch->current < TOUCH_SLOTS ? &touch->slots[touch->current]
                                                               : NULL;
}

static void update_slot(struct touch *touch, unsigned code, int value)
{
    if (code == ABS_MT_SLOT)
        touch->current = value;
    struct touch_slot *slot = current_slot(touch);
    if (!slot)
        return;
    if (code == ABS_MT_TRACKING_ID)
        slot->tracking_id = value;
    else if (code == ABS_MT_POSITION_X)
        slot->x = value;
    else if (code == ABS_MT_POSITION_Y)
        slot->y = value;
    else if (code == ABS_MT_TOOL_TYPE)
        slot->palm = value == MT_TOOL_PALM;
    else
        return;
    slot->lifted = false;
}

void touch_event(struct touch *touch, const struct input_event *event)
{
    bool is_axis = event->type == EV_ABS;
    bool is_button = event->type == EV_KEY && (event->code == BTN_TOUCH || event->code == BTN_LEFT);
    if (is_button || (touch->by_pressure && is_axis && event->code == ABS_PRESSURE)) {
        touch->touched = event->value > 0;
        touch->toggled = true;
    } else if (touch->protocol == ROLE_TOUCH_A) {
        contacts_add(&touch->contacts, event);
    } else if (is_axis && touch->protocol == ROLE_TOUCH_B) {
        update_slot(touch, event->code, event->value);
    } else if (is_axis && (event->code == ABS_X || event->code == ABS_Y)) {
        update_slot(touch, event->code == ABS_X ? ABS_MT_POSITION_X : ABS_MT_POSITION_Y,
                    event->value);
    }
}

static void emit(struct touch *touch, struct touch_slot *slot, enum input_action action,
                 uint64_t time)
{
    slot->last.action = action;
    slot->last.button = action == INPUT_MOVE ? 0 : 1;
    slot->last.time = time;
    touch->seat->listener.pointer(touch->seat->listener.data, &slot->last);
}

/* A touch ends where it last was: resistive screens report nonsense as the pressure falls. */
static void end(struct touch *touch, struct touch_slot *slot, enum input_action how, uint64_t time)
{
    emit(touch, slot, how, time);
    seat_release_touch_id(touch->seat, slot->last.id);
    slot->last.id = 0;
}

static void follow(struct touch *touch, struct touch_slot *slot, uint64_t time)
{
    struct input_pointer *last = &slot->last;
    last->raw_x = axis_fraction(touch->x_axis, slot->x);
    last->raw_y = axis_fraction(touch->y_axis, slot->y);
    struct point at = seat_locate(touch->seat, last->raw_x, last->raw_y);
    bool moved = at.x != last->x || at.y != last->y;
    last->x = at.x;
    last->y = at.y;
    if (last->id) {
        if (moved)
            emit(touch, slot, INPUT_MOVE, time);
        return;
    }
    last->source = INPUT_TOUCH;
    last->id = seat_take_touch_id(touch->seat);
    slot->emitted_id = slot->tracking_id;
    if (last->id)
        emit(touch, slot, INPUT_DOWN, time);
}

static bool is_down(const struct touch_slot *slot)
{
    return slot->tracking_id >= 0 && !slot->lifted && !slot->palm;
}

/* Applies BTN_TOUCH to the slots. When it is up, every slot is lifted. When it goes down and no
 * slot has a contact, the current slot's last contact is taken to be down again. */
static void apply_button(struct touch *touch)
{
    bool any = false;
    for (int i = 0; i < TOUCH_SLOTS; i++) {
        touch->slots[i].lifted |= !touch->touched;
        any |= is_down(&touch->slots[i]);
    }
    if (touch->toggled && touch->touched && !any && current_slot(touch))
        current_slot(touch)->lifted = false;
    touch->toggled = false;
}

static void convert_contacts(struct touch *touch, bool after_loss)
{
    if (after_loss || !touch->touched)
        contacts_clear(&touch->contacts);
    contacts_convert(&touch->contacts);
    for (struct input_event event; contacts_take(&touch->contacts, &event);)
        if (event.type == EV_ABS)
            update_slot(touch, event.code, event.value);
}

void touch_report(struct touch *touch, bool after_loss, uint64_t time)
{
    if (touch->protocol == ROLE_TOUCH_A)
        convert_contacts(touch, after_loss);
    apply_button(touch);
    for (struct touch_slot *slot = touch->slots; slot < touch->slots + TOUCH_SLOTS; slot++)
        if (slot->last.id && (!is_down(slot) || slot->tracking_id != slot->emitted_id))
            end(touch, slot, after_loss || slot->palm ? INPUT_CANCEL : INPUT_UP, time);
    for (struct touch_slot *slot = touch->slots; slot < touch->slots + TOUCH_SLOTS; slot++)
        if (is_down(slot))
            follow(touch, slot, time);
}

void touch_finish(struct touch *touch)
{
    for (int i = 0; i < TOUCH_SLOTS; i++)
        if (touch->slots[i].last.id)
            end(touch, &touch->slots[i], INPUT_CANCEL, clock_now());
    contacts_finish(&touch->contacts);
}
