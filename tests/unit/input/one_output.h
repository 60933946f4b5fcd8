/* A seat whose screen is all of one panel. */
#pragma once

#include "input/seat.h"

static inline void set_one_output(struct seat *seat, int32_t width, int32_t height, int rotate)
{
    struct box all = box_at(0, 0, width, height);
    seat_set_outputs(seat, width, height, &(struct input_output){width, height, rotate, all, all});
}
