/* A gradient's colours by offset. Offsets 0 to 1 are cut into cells, and a table holds the colour
 * in the middle of each. Where one colour cannot stand for a cell, as at a hard stop, pixels are
 * worked out from the stops. */
#pragma once

#include "raster/paint/gradient.h"

enum {
    CELLS_MOST = 4096,
    UNEVEN = 1, /* marks such a cell; no colour has blue without alpha */
};

/* The premultiplied colour at any offset. */
uint32_t gradient_color(const struct gradient_stop *stops, uint32_t stop_count, double offset);

int32_t gradient_table_cells(const struct gradient_spec *spec);

/* Stores the colour before offset 0, one for each cell, and the colour from offset 1 on. Returns
 * whether any of them is UNEVEN. */
bool gradient_table_fill(uint32_t *table, int32_t cells, const struct gradient_spec *spec);
