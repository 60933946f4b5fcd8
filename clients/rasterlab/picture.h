/* Draws results through rasterd, as magnified grids with the ideal figure over them. */
#pragma once

#include <rasterd.h>

#include "layout.h"
#include "result.h"

struct picture {
    const struct figure *figure;
    const struct result *results; /* one for each panel, after result_measure */
    int count;
    const struct result *reference; /* the daemon's pixels */
};

/* Clears the screen, draws the panels in its middle, and commits. On failure it prints the error
 * and returns false. */
bool picture_draw(rd_screen *screen, const struct picture *picture, const struct layout *layout);
