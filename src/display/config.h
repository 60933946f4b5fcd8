/* The settings of each output, from those of the display. */
#pragma once

#include "display/display.h"

/* With no output configured there is one, which has the display's settings. */
static inline int config_count_outputs(const struct display_config *config)
{
    return max32(config->output_count, 1);
}

/* The display's settings with that output's own in their place, and with no list of outputs. */
struct display_config config_for_output(const struct display_config *config, int index);

/* Whether that output controls a backlight: its own, or the display's. */
bool config_has_backlight(const struct display_config *config, int index);
