/* The midpoint test of an ellipse, kept up by additions while walking along one of its axes.
 *
 * Both coordinates count half pixels, so a midpoint is where one of them is odd. With radius a
 * along u and b along v, (u, v) is inside when 4a²b² - b²u² - a²v² is positive. Each term is under
 * 2^62. No midpoint lies on the curve itself, so there are no ties. */
#pragma once

#include <math.h>
#include <stdbool.h>
#include <stdint.h>

struct midpoint {
    int32_t u, v;
    int64_t room;           /* the test's value at (u, v) */
    int64_t u_step, v_step; /* what it loses by u + 2, and gains by v - 2 */
    int64_t aa, bb;
};

static inline struct midpoint midpoint_at(int32_t a, int32_t b, int32_t u, int32_t v)
{
    int64_t aa = (int64_t)a * a, bb = (int64_t)b * b;
    int64_t room = bb * (4 * aa - (int64_t)u * u) - aa * v * v;
    return (struct midpoint){u, v, room, 4 * bb * (u + 1), 4 * aa * (v - 1), aa, bb};
}

/* Rounded down, and exact: a double holds every such number, and its root, closely enough. */
static inline int32_t midpoint_root(uint32_t square)
{
    return (int32_t)sqrt(square);
}

/* The curve's v at u, from 0 to 2a, rounded down. */
static inline int32_t midpoint_reach(uint32_t a, uint32_t b, uint32_t u)
{
    uint32_t square = 4 * a * a - u * u;
    return midpoint_root(a == b ? square : (uint64_t)(b * b) * square / (a * a));
}

/* Starts at u with the greatest v of the other parity that is inside, or with -1. */
static inline struct midpoint midpoint_enter(int32_t a, int32_t b, int32_t u)
{
    int32_t v = u == 0 ? 2 * b : midpoint_reach(a, b, u);
    return midpoint_at(a, b, u, v - ((u ^ v ^ 1) & 1));
}

/* One pixel along. */
static inline void midpoint_advance(struct midpoint *m)
{
    m->u += 2;
    m->room -= m->u_step;
    m->u_step += 8 * m->bb;
}

/* One pixel inwards if the point is outside, and then gives -1; else 0. The choice is made with
 * that mask, since it has no pattern that a branch predictor could follow. */
static inline int64_t midpoint_settle(struct midpoint *m)
{
    int64_t outside = m->room >> 63;
    m->v -= 2 & outside;
    m->room += m->v_step & outside;
    m->v_step -= 8 * m->aa & outside;
    return outside;
}
