/* Which calibration matrix a touch screen or an absolute pointer gets. */
#pragma once

#include "input/node.h"

struct calibration {
    double matrix[6];
    char description[320]; /* the numbers and where they come from, or "" if there are none */
    bool faulty;           /* udev's matrix cannot be used, and the description says so */
};

/* Takes the first of these that exists: the last setting whose pattern matches the device, the
 * setting for all devices, and udev's LIBINPUT_CALIBRATION_MATRIX. They are never combined. */
void calibration_choose(struct calibration *calibration, const struct node *node,
                        const struct input_config *config);
