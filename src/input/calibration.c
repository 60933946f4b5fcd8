#include "input/calibration.h"

#include <stdio.h>
#include <string.h>

#include "input/calibration_matrix.h"
#include "input/udev.h"

#define UDEV_PROPERTY "LIBINPUT_CALIBRATION_MATRIX"

static void take(struct calibration *calibration, const double m[6], const char *source,
                 const char *pattern)
{
    memcpy(calibration->matrix, m, sizeof calibration->matrix);
    (void)snprintf(calibration->description, sizeof calibration->description,
                   "%g %g %g %g %g %g, from %s%.120s", m[0], m[1], m[2], m[3], m[4], m[5], source,
                   pattern);
}

/* Like libinput, this ignores what follows the six numbers. Rules often have a third row. */
static void take_from_udev(struct calibration *calibration, const char *value)
{
    double matrix[6];
    const char *rest = value;
    if (calibration_matrix_read(&rest, matrix) && !calibration_matrix_is_singular(matrix)) {
        take(calibration, matrix, "udev's " UDEV_PROPERTY, "");
        return;
    }
    calibration->faulty = true;
    (void)snprintf(calibration->description, sizeof calibration->description,
                   "none; udev's " UDEV_PROPERTY " \"%.120s\" is not six numbers, or puts every "
                   "touch on one line",
                   value);
}

void calibration_choose(struct calibration *calibration, const struct node *node,
                        const struct input_config *config)
{
    *calibration = (struct calibration){.matrix = {1, 0, 0, 0, 1, 0}};
    for (size_t i = config->device_calibration_count; i-- > 0;) {
        const struct input_calibration *setting = &config->device_calibrations[i];
        if (node_matches(node, setting->pattern)) {
            take(calibration, setting->matrix, "the setting for ", setting->pattern);
            return;
        }
    }
    char value[256];
    if (config->has_calibration)
        take(calibration, config->calibration, "the setting for all devices", "");
    else if (udev_read_property(node, UDEV_PROPERTY, value, sizeof value))
        take_from_udev(calibration, value);
}
