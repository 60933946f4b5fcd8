/* What all devices share: the screen, the one pointer, and the ids of touches. */
#pragma once

#include "base/box.h"
#include "input/input.h"

enum {
    SEAT_BUTTONS = 8,
    SEAT_TOUCHES = 64,
    SEAT_WHOLE_SCREEN = -1, /* in place of an output */
};

struct seat {
    struct loop *loop;
    struct input_config config;
    struct input_listener listener;
    struct keymap *keymap;
    int32_t width, height;
    struct input_output outputs[INPUT_OUTPUTS];
    struct point pointer;
    bool pointer_moved;
    int holders[SEAT_BUTTONS]; /* how many devices hold each button down */
    uint64_t touch_ids;        /* bit n is set while id n + 1 is in use */
};

/* Which pointing device this is and, if it is absolute, how it lies on the panel. */
struct placement {
    double matrix[6];  /* as input_config's calibration */
    int output;        /* the index of the panel, or SEAT_WHOLE_SCREEN */
    char pattern[120]; /* for input_pointer's `device`; it fits on a line of the config file */
};

void seat_set_outputs(struct seat *seat, int32_t width, int32_t height,
                      const struct input_output *outputs);

/* The pixel under a place on a device, given as 0 to 1 along each axis. */
struct point seat_locate(const struct seat *seat, const struct placement *placement, double raw_x,
                         double raw_y);

/* Keeps the pointer on an output, and takes it across the gaps between them.
 * Returns whether it is somewhere new. */
bool seat_move_pointer(struct seat *seat, struct point to);

/* Returns 0 if all are in use. */
uint32_t seat_take_touch_id(struct seat *seat);
void seat_release_touch_id(struct seat *seat, uint32_t id);
