#include "input/touch.h"

#include "base/clock.h"

static void emit(struct touch_slot *slot, enum input_action action, uint64_t time)
{
    const struct input_listener *listener = &slot->touch->seat->listener;
    slot->last.action = action;
    slot->last.button = action == INPUT_MOVE ? 0 : 1;
    slot->last.time = time;
    listener->pointer(listener->data, &slot->last);
}

static void follow(struct touch_slot *slot, const struct sample *sample)
{
    struct touch *touch = slot->touch;
    struct input_pointer *last = &slot->last;
    last->raw_x = sample->x;
    last->raw_y = sample->y;
    struct point at = seat_locate(touch->seat, touch->placement, sample->x, sample->y);
    bool moved = at.x != last->x || at.y != last->y;
    last->x = at.x;
    last->y = at.y;
    if (last->id) {
        if (moved)
            emit(slot, INPUT_MOVE, sample->time);
        return;
    }
    last->source = INPUT_TOUCH;
    last->device = touch->placement->pattern;
    last->id = seat_take_touch_id(touch->seat);
    if (last->id)
        emit(slot, INPUT_DOWN, sample->time);
}

static void on_filtered(void *data, enum input_action action, const struct sample *sample)
{
    struct touch_slot *slot = data;
    if (action == INPUT_DOWN || action == INPUT_MOVE) {
        follow(slot, sample);
    } else if (slot->last.id) {
        emit(slot, action, sample->time);
        seat_release_touch_id(slot->touch->seat, slot->last.id);
        slot->last.id = 0;
    }
}

static void read_slots(struct touch *touch, const struct libevdev *evdev)
{
    touch->current = libevdev_get_current_slot(evdev);
    for (int i = 0; i < min32(libevdev_get_num_slots(evdev), TOUCH_SLOTS); i++) {
        struct touch_slot *slot = &touch->slots[i];
        slot->tracking_id = libevdev_get_slot_value(evdev, i, ABS_MT_TRACKING_ID);
        slot->x = libevdev_get_slot_value(evdev, i, ABS_MT_POSITION_X);
        slot->y = libevdev_get_slot_value(evdev, i, ABS_MT_POSITION_Y);
        slot->distance = libevdev_get_slot_value(evdev, i, ABS_MT_DISTANCE);
        slot->tool = libevdev_get_slot_value(evdev, i, ABS_MT_TOOL_TYPE);
    }
}

bool touch_init(struct touch *touch, struct seat *seat, const struct placement *placement,
                const struct libevdev *evdev, struct role role)
{
    static const struct input_filter unfiltered = {0};
    const struct input_filter *filter = role_filter(role, &seat->config.filter);
    enum role_pointing protocol = role.pointing;
    bool single = protocol == ROLE_TOUCH_SINGLE;
    bool has_button = libevdev_has_event_code(evdev, EV_KEY, BTN_TOUCH) ||
                      libevdev_has_event_code(evdev, EV_KEY, BTN_LEFT);
    /* Not every multi-touch screen that lists BTN_TOUCH sends it. So a contact counts as a touch
     * until BTN_TOUCH says otherwise, unless the screen also reports fingers that only hover.
     * Some eGalax controllers lift by the distance alone, and BTN_TOUCH then stays down for good.
     */
    bool hovers = has_button && libevdev_has_event_code(evdev, EV_ABS, ABS_MT_DISTANCE);
    *touch = (struct touch){
        .seat = seat,
        .placement = placement,
        .protocol = protocol,
        .x_axis = role_axis(evdev, single ? ABS_X : ABS_MT_POSITION_X),
        .y_axis = role_axis(evdev, single ? ABS_Y : ABS_MT_POSITION_Y),
        .max_resistance =
            role_reports_resistance(evdev) ? libevdev_get_abs_maximum(evdev, ABS_PRESSURE) : 0,
        .by_pressure = !has_button,
        .touched = !single && (!hovers || libevdev_get_event_value(evdev, EV_KEY, BTN_TOUCH)),
    };
    for (int i = 0; i < TOUCH_SLOTS; i++)
        touch->slots[i] = (struct touch_slot){
            .touch = touch,
            .tracking_id = -1,
            .pressure = -1,
            .lifted = true,
            .filter = {.config = filter ? filter : &unfiltered,
                       .emit = on_filtered,
                       .data = &touch->slots[i]},
        };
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

/* 0 means no contact, also from a driver that reports resistance. */
static void set_pressure(struct touch_slot *slot, int value)
{
    if (value > 0 && slot->touch->max_resistance > 0)
        value = max32(slot->touch->max_resistance - value, 1);
    if (value > 0 || slot->pressure >= 0)
        slot->pressure = max32(value, 0);
}

static void update_slot(struct touch *touch, unsigned code, int value)
{
    if (code == ABS_MT_SLOT)
        touch->current = value;
    struct touch_slot *slot = current_slot(touch);
    if (!slot)
        return;
    if (code == ABS_MT_PRESSURE)
        set_pressure(slot, value);
    if (code == ABS_MT_TRACKING_ID)
        slot->tracking_id = value;
    else if (code == ABS_MT_POSITION_X)
        slot->x = value;
    else if (code == ABS_MT_POSITION_Y)
        slot->y = value;
    else if (code == ABS_MT_TOOL_TYPE)
        slot->tool = value;
    else if (code == ABS_MT_DISTANCE)
        slot->distance = value;
    else
        return;
    slot->lifted = false;
}

void touch_event(struct touch *touch, const struct input_event *event)
{
    bool is_axis = event->type == EV_ABS;
    bool is_button = event->type == EV_KEY && (event->code == BTN_TOUCH || event->code == BTN_LEFT);
    if (touch->protocol == ROLE_TOUCH_SINGLE && is_axis && event->code == ABS_PRESSURE)
        set_pressure(&touch->slots[0], event->value);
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

/* A multi-touch screen keeps a tracking id for a finger that hovers, and gives it a distance or no
 * pressure. The pressure of a single-touch screen is noisy, and is left to the filter. */
static bool has_contact(const struct touch_slot *slot)
{
    bool hovering =
        slot->distance > 0 || (slot->pressure == 0 && slot->touch->protocol == ROLE_TOUCH_B);
    return slot->tracking_id >= 0 && !slot->lifted && !hovering;
}

/* Applies BTN_TOUCH to the slots. When it is up, every slot is lifted. When it goes down and no
 * slot has a contact, the current slot's last contact is taken to be down again. */
static void apply_button(struct touch *touch)
{
    bool any = false;
    for (int i = 0; i < TOUCH_SLOTS; i++) {
        touch->slots[i].lifted |= !touch->touched;
        any |= has_contact(&touch->slots[i]);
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

/* A palm stays a palm until it lifts: as it rolls off the glass it shrinks to a finger's size. */
static void end_if_gone(struct touch_slot *slot, bool after_loss, uint64_t time)
{
    bool gone = !has_contact(slot) || slot->tracking_id != slot->reported_id;
    bool is_palm = slot->tool == MT_TOOL_PALM;
    bool replaced = gone && has_contact(slot);
    if ((gone && after_loss) || (is_palm && !replaced))
        filter_cancel(&slot->filter, time);
    else if (gone)
        filter_lift(&slot->filter, time);
    slot->palm = has_contact(slot) && (is_palm || (slot->palm && !gone));
    slot->reported_id = slot->tracking_id;
}

/* A touch ends where it last was, whatever position comes with the lift. */
void touch_report(struct touch *touch, bool after_loss, uint64_t time)
{
    touch_advance(touch, time);
    if (touch->protocol == ROLE_TOUCH_A)
        convert_contacts(touch, after_loss);
    apply_button(touch);
    for (int i = 0; i < TOUCH_SLOTS; i++)
        end_if_gone(&touch->slots[i], after_loss, time);
    for (struct touch_slot *slot = touch->slots; slot < touch->slots + TOUCH_SLOTS; slot++)
        if (has_contact(slot) && !slot->palm)
            filter_touch(&slot->filter, (struct sample){axis_fraction(touch->x_axis, slot->x),
                                                        axis_fraction(touch->y_axis, slot->y),
                                                        slot->pressure, time});
}

uint64_t touch_deadline(const struct touch *touch)
{
    uint64_t first = 0;
    for (int i = 0; i < TOUCH_SLOTS; i++) {
        uint64_t deadline = filter_deadline(&touch->slots[i].filter);
        if (deadline && (!first || deadline < first))
            first = deadline;
    }
    return first;
}

void touch_advance(struct touch *touch, uint64_t time)
{
    for (int i = 0; i < TOUCH_SLOTS; i++)
        filter_advance(&touch->slots[i].filter, time);
}

void touch_finish(struct touch *touch)
{
    uint64_t now = clock_now();
    for (int i = 0; i < TOUCH_SLOTS; i++)
        filter_cancel(&touch->slots[i].filter, now);
    contacts_finish(&touch->contacts);
}
