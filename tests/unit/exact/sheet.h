/* Pixels for a test to draw on, and the way from a shape to its exact_ call. */
#pragma once

#include "raster/exact/exact.h"
#include "unit.h"

#define WHITE 0xffffffffU

/* A pen over pixels of its own, all 0, with opaque white paint and the best tier. */
struct pen sheet_create(int32_t width, int32_t height);
void sheet_destroy(struct pen *pen);

static inline uint32_t sheet_at(const struct pen *pen, int32_t x, int32_t y)
{
    return pen->pixels[y * pen->stride + x];
}

/* Both take the pixels inside the clip. */
void sheet_clear(const struct pen *pen, uint32_t color);
int64_t sheet_count(const struct pen *pen, uint32_t color);

void sheet_draw(const struct pen *pen, const struct shape *shape, enum fill_rule rule,
                struct point shift);
