/* Multi-touch protocol A, which lists every contact in every report, turned into slots by mtdev. */
#pragma once

#include <libevdev/libevdev.h>
#include <stdbool.h>

enum {
    CONTACTS_MOST = 16
};

enum contact_weight {
    CONTACT_UNTOLD,
    CONTACT_ZERO,
    CONTACT_PRESSED
};

struct contacts {
    struct mtdev *mtdev;
    bool listed;  /* this report speaks of contacts, if only to say that there are none */
    bool weighed; /* the device has given a contact a size or a pressure, so 0 means lifted */
    int count;
    struct contact {
        int x, y, id;
        bool has_x, has_y;
        enum contact_weight weight;
    } next, list[CONTACTS_MOST];
};

bool contacts_init(struct contacts *contacts, const struct libevdev *evdev);
void contacts_finish(struct contacts *contacts);

/* Takes each event of a report but the last. */
void contacts_add(struct contacts *contacts, const struct input_event *event);

/* Makes this report one of no contacts, whatever it held. */
void contacts_clear(struct contacts *contacts);

/* Ends the report. Its protocol B events are then to be taken until there are no more. */
void contacts_convert(struct contacts *contacts);
bool contacts_take(struct contacts *contacts, struct input_event *event);
