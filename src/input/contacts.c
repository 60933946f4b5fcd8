#include "input/contacts.h"

#include <mtdev-plumbing.h>
#include <stddef.h>

bool contacts_init(struct contacts *contacts, const struct libevdev *evdev)
{
    *contacts = (struct contacts){.mtdev = mtdev_new()};
    if (!contacts->mtdev || mtdev_init(contacts->mtdev) != 0) {
        mtdev_delete(contacts->mtdev);
        contacts->mtdev = NULL;
        return false;
    }
    static const int codes[] = {ABS_MT_POSITION_X, ABS_MT_POSITION_Y, ABS_MT_TRACKING_ID,
                                ABS_MT_TOOL_TYPE};
    for (size_t i = 0; i < sizeof codes / sizeof *codes; i++)
        mtdev_set_mt_event(contacts->mtdev, codes[i],
                           libevdev_has_event_code(evdev, EV_ABS, codes[i]));
    return true;
}

void contacts_finish(struct contacts *contacts)
{
    if (contacts->mtdev)
        mtdev_close_delete(contacts->mtdev);
}

static void update_next_contact(struct contacts *contacts, unsigned code, int value)
{
    struct contact *next = &contacts->next;
    if (code == ABS_MT_POSITION_X) {
        next->x = value;
        next->has_x = true;
    } else if (code == ABS_MT_POSITION_Y) {
        next->y = value;
        next->has_y = true;
    } else if (code == ABS_MT_TRACKING_ID) {
        next->id = value;
    } else if (code == ABS_MT_TOOL_TYPE) {
        next->tool = value;
    } else if (code == ABS_MT_DISTANCE) {
        next->hovering = value > 0;
    } else if (code == ABS_MT_TOUCH_MAJOR || code == ABS_MT_PRESSURE) {
        next->pressure =
            next->pressure == CONTACT_PRESSED || value ? CONTACT_PRESSED : CONTACT_ZERO;
        contacts->reports_pressure |= value != 0;
    }
}

/* Contacts are collected here first, because mtdev assumes that a report is complete and short. */
void contacts_add(struct contacts *contacts, const struct input_event *event)
{
    if (event->type == EV_ABS)
        update_next_contact(contacts, event->code, event->value);
    if (event->type != EV_SYN || event->code != SYN_MT_REPORT)
        return;
    struct contact next = contacts->next;
    bool lifted = next.id < 0 || next.hovering ||
                  (contacts->reports_pressure && next.pressure == CONTACT_ZERO);
    if (next.has_x && next.has_y && !lifted && contacts->count < CONTACTS_MAX)
        contacts->list[contacts->count++] = next;
    contacts->next = (struct contact){.id = contacts->count};
    contacts->listed = true;
}

void contacts_clear(struct contacts *contacts)
{
    contacts->count = 0;
    contacts->listed = true;
}

static void put(struct contacts *contacts, unsigned type, unsigned code, int value)
{
    mtdev_put_event(contacts->mtdev,
                    &(struct input_event){.type = type, .code = code, .value = value});
}

void contacts_convert(struct contacts *contacts)
{
    for (int i = 0; i < contacts->count; i++) {
        if (mtdev_has_mt_event(contacts->mtdev, ABS_MT_TRACKING_ID))
            put(contacts, EV_ABS, ABS_MT_TRACKING_ID, contacts->list[i].id);
        if (mtdev_has_mt_event(contacts->mtdev, ABS_MT_TOOL_TYPE))
            put(contacts, EV_ABS, ABS_MT_TOOL_TYPE, contacts->list[i].tool);
        put(contacts, EV_ABS, ABS_MT_POSITION_X, contacts->list[i].x);
        put(contacts, EV_ABS, ABS_MT_POSITION_Y, contacts->list[i].y);
        put(contacts, EV_SYN, SYN_MT_REPORT, 0);
    }
    if (contacts->listed && contacts->count == 0)
        put(contacts, EV_SYN, SYN_MT_REPORT, 0);
    put(contacts, EV_SYN, SYN_REPORT, 0);
    contacts->next = (struct contact){0};
    contacts->count = 0;
    contacts->listed = false;
}

bool contacts_take(struct contacts *contacts, struct input_event *event)
{
    if (mtdev_empty(contacts->mtdev))
        return false;
    mtdev_get_event(contacts->mtdev, event);
    return true;
}
