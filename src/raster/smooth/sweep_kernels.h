/* The kernels, written once for vectors of any width. A tier's file defines these and then includes
 * this one:
 *
 *   SWEEP_TIER                      the name of its table
 *   LANES                           the pixels in a vector: 1, 4 or 8
 *   total, total_zero, total_value  a row's running sum
 *   cover, cover_read, cover_of     a vector's coverage: from cells, which are cleared, or levels
 *   cover_store                     the same as bytes
 *   solid_color, solid_color_of     one colour, in the form that the tier paints fastest
 *   solid_blend, solid_fill         blend a vector of pixels by its coverage, or overwrite it
 *   marks_take                      optional: a faster version, announced by SWEEP_HAS_MARKS_TAKE
 */
#pragma once

#include "raster/smooth/sweep_disc.h"
#include "raster/smooth/sweep_edges.h"
#include "raster/smooth/sweep_ring.h"
#include "raster/smooth/sweep_strip.h"

const struct sweep_kernels SWEEP_TIER = {sweep_strip, sweep_disc, sweep_ring,
                                         sweep_add_short_edges};
