/* Circular arcs as chords. The vertices lie a little outside the circle, so that the chords stray
 * to both sides of it and keep its area. That takes fewer of them than vertices on the circle do.
 * The first and last vertex are half a step from the arc's ends. */
#pragma once

#include "raster/smooth/vec.h"

/* Multiplying by a unit vector turns another by that vector's angle. */
struct chords {
    struct vec half_step, step;
    double bulge; /* the distance of a vertex from the centre, in radii */
};

/* The longest step, in radians, whose chords are within the tolerance of the circle. */
static inline double chords_longest_step(double radius, double tolerance)
{
    return lesser(sqrt(11 * tolerance / radius), 1);
}

static inline struct chords chords_of(struct vec half_step)
{
    return (struct chords){half_step, vec_rotate(half_step, half_step),
                           1 + half_step.y * half_step.y / 3};
}

/* Chords with a step of nearly that many radians, and no more. */
static inline struct chords chords_with_step(double radians)
{
    double t = radians / 4;
    return chords_of(vec_scale((struct vec){1 - t * t, 2 * t}, 1 / (1 + t * t)));
}

/* An arc in `count` equal steps, from one unit vector to another. */
struct chord_arc {
    struct vec centre, from, to;
    struct chords chords;
    int count;
};
