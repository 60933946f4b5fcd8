/* The pixel rules, written as slowly and plainly as can be. They share no code with the core. */
#pragma once

#include "raster/shape.h"

/* Whether the shape has that pixel. */
bool reference_has(const struct shape *shape, enum fill_rule rule, int32_t x, int32_t y);

/* The straight colour of a pixel that a shaded shape has. */
uint32_t reference_shade(const struct shape *shape, int32_t x, int32_t y);

/* (source * factor / 255) over under. */
uint32_t reference_over(uint32_t source, uint32_t factor, uint32_t under);
uint32_t reference_premultiply(uint32_t straight);
