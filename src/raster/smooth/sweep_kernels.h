/* The kernels, written once for vectors of any width. A tier's file defines these and then includes
 * this one:
 *
 *   SWEEP_TIER                      the name of its table
 *   LANES                           the pixels in a vector: 1, 4 or 8
 *   total, total_zero, total_value  a row's running sum
 *   cover, cover_read, cover_of     a vector's coverage: from cells, which are cleared, or levels
 *   cover_store                     the same as bytes
 *   ink, ink_of                     a colour, made ready
 *   ink_blend, ink_fill             a vector of pixels through its coverage, and overwritten
 *   marks_take                      with SWEEP_HAS_MARKS_TAKE, if it has a quick way
 */
#pragma once

#include "raster/smooth/sweep_disc.h"
#include "raster/smooth/sweep_strip.h"

const struct sweep_kernels SWEEP_TIER = {sweep_strip, sweep_disc};
