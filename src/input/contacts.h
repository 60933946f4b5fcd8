/* Multi-touch protocol A, which lists every contact in every report, turned into slots by mtdev. */
#pragma once

#include <libevdev/libevdev.h>
#include <stdbool.h>

enum {
    CONTACTS_MAX = 16
};

enum contact_pressure {
    CONTACT_UNKNOWN,
    CONTACT_ZERO,
    CONTACT_PRESSED
};

struct contacts {
    struct mtdev *mtdev;
    bool listed;           /* this report has a list of contacts, perhaps an empty one */
    bool reports_pressure; /* it has sent a size or pressure, so 0 means lifted */
    int count;
    struct contact {
        int x, y, id, tool;
        bool has_x, has_y, hovering;
        enum contact_pressure pressure;
    } next, list[CONTACTS_MAX];
};

bool contacts_init(struct contacts *contacts, const struct libevdev *evdev);
void contacts_finish(struct contacts *contacts);

/* Takes every event of a report except its SYN_REPORT. */
void contacts_add(struct contacts *contacts, const struct input_event *event);

/* Discards the report's contacts, so that it says that nothing is touching. */
void contacts_clear(struct contacts *contacts);

/* Ends the report. Then call contacts_take until it returns false, to get the protocol B events. */
void contacts_convert(struct contacts *contacts);
bool contacts_take(struct contacts *contacts, struct input_event *event);
