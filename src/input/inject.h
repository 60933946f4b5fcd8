/* Keys that come from a client, by name, and not from a device. They never repeat by themselves. */
#pragma once

#include "input/seat.h"

enum {
    INJECT_HELD = 16
};

/* Initialise `seat`, and leave the rest zero. */
struct injector {
    struct seat *seat;
    int held_count;
    struct input_key held[INJECT_HELD];
};

bool inject_key(struct injector *injector, const char *name, bool down, struct fault *fault);
bool inject_text(struct injector *injector, const char *text, struct fault *fault);
void inject_release_all(struct injector *injector);
