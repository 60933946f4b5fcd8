#include "rig.h"

#include <stdio.h>
#include <string.h>

static char notes[4096];
struct input_key rig_last_key;
struct input_pointer rig_last_pointer;

__attribute__((format(printf, 1, 2))) static void note(const char *format, ...)
{
    size_t used = strlen(notes);
    assert_true(used < sizeof notes - 256);
    if (used)
        used += snprintf(notes + used, 3, "; ");
    va_list args;
    va_start(args, format);
    (void)vsnprintf(notes + used, sizeof notes - used, format, args);
    va_end(args);
}

/* A touch goes by its id, and the pointer by "b" and its button. */
static void on_pointer(void *data, const struct input_pointer *event)
{
    (void)data;
    static const char *const actions[] = {"down", "move", "up", "cancel"};
    rig_last_pointer = *event;
    if (event->action == INPUT_WHEEL)
        note("wheel %d,%d", event->wheel_x, event->wheel_y);
    else
        note("%s %s%u %d,%d", actions[event->action], event->id ? "" : "b",
             event->id ? event->id : event->button, event->x, event->y);
}

static void on_key(void *data, const struct input_key *event)
{
    (void)data;
    rig_last_key = *event;
    note("%c%s%s%s", "+*-"[event->action], event -> name, event -> text[0] ? "=" : "", event->text);
}

static void on_switch(void *data, int number)
{
    (void)data;
    note("console %d", number);
}

const struct input_listener rig_listener = {on_pointer, on_key, on_switch, NULL};
const struct input_config rig_config = {.calibration = {1, 0, 0, 0, 1, 0}};

const char *rig_heard(void)
{
    static char copy[sizeof notes];
    memcpy(copy, notes, sizeof notes);
    notes[0] = '\0';
    return copy;
}
