/* Plane geometry in doubles. Only correctly rounded operations decide a pixel, so the result is the
 * same with every CPU and C library. */
#pragma once

#include <math.h>

#include "raster/matrix.h"

/* Unlike fmin and fmax these are never a call. Given a NaN as `a`, they return `b`. */
static inline double lesser(double a, double b)
{
    return a < b ? a : b;
}

static inline double greater(double a, double b)
{
    return a > b ? a : b;
}

static inline double clamp(double value, double low, double high)
{
    return lesser(greater(value, low), high);
}

static inline struct vec vec_add(struct vec a, struct vec b)
{
    return (struct vec){a.x + b.x, a.y + b.y};
}

static inline struct vec vec_sub(struct vec a, struct vec b)
{
    return (struct vec){a.x - b.x, a.y - b.y};
}

static inline struct vec vec_scale(struct vec a, double factor)
{
    return (struct vec){a.x * factor, a.y * factor};
}

/* The point `distance` times `direction` away. */
static inline struct vec vec_step(struct vec from, struct vec direction, double distance)
{
    return vec_add(from, vec_scale(direction, distance));
}

static inline struct vec vec_mix(struct vec a, struct vec b, double part)
{
    return vec_step(a, vec_sub(b, a), part);
}

static inline double vec_dot(struct vec a, struct vec b)
{
    return a.x * b.x + a.y * b.y;
}

/* Positive if `b` lies clockwise of `a` on the screen. */
static inline double vec_cross(struct vec a, struct vec b)
{
    return a.x * b.y - a.y * b.x;
}

/* A quarter turn clockwise on the screen. */
static inline struct vec vec_turn(struct vec a)
{
    return (struct vec){-a.y, a.x};
}

/* `a` turned by the angle of a unit vector. */
static inline struct vec vec_rotate(struct vec a, struct vec by)
{
    return (struct vec){a.x * by.x - a.y * by.y, a.x * by.y + a.y * by.x};
}

static inline double vec_length(struct vec a)
{
    return sqrt(vec_dot(a, a));
}

static inline bool vec_equals(struct vec a, struct vec b)
{
    return a.x == b.x && a.y == b.y;
}

/* `a` at length 1, or `otherwise` if it is too short to have a direction. */
static inline struct vec vec_unit(struct vec a, struct vec otherwise)
{
    double length = vec_length(a);
    return length > 1e-100 ? vec_scale(a, 1 / length) : otherwise;
}

/* A box whose sides need not be whole numbers. */
struct extent {
    struct vec low, high;
};

static inline struct extent extent_with(struct extent extent, struct vec point)
{
    return (struct extent){{lesser(point.x, extent.low.x), lesser(point.y, extent.low.y)},
                           {greater(point.x, extent.high.x), greater(point.y, extent.high.y)}};
}

static inline struct extent extent_grow(struct extent extent, double by)
{
    return (struct extent){{extent.low.x - by, extent.low.y - by},
                           {extent.high.x + by, extent.high.y + by}};
}

static inline bool extent_touches(struct extent a, struct extent b)
{
    return a.low.x <= b.high.x && a.high.x >= b.low.x && a.low.y <= b.high.y && a.high.y >= b.low.y;
}
