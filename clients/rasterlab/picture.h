/* Results as magnified grids with the true figure over them, drawn by rasterd. */
#pragma once

#include <rasterd.h>

#include "layout.h"
#include "result.h"

struct picture {
    const struct figure *figure;
    const struct result *results; /* measured; a panel each */
    int count;
    const struct result *standard; /* the daemon's pixels */
};

/* Fills the screen, with the layout in its middle, and commits. False once it has complained. */
bool picture_draw(rd_screen *screen, const struct picture *picture, const struct layout *layout);
