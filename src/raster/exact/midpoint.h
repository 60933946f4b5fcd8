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
    int64_t decision;       /* the test's value at (u, v) */
    int64_t u_step, v_step; /* its fall when u gains 2; its rise when v loses 2 */
    int64_t aa, bb;
};

static inline struct midpoint midpoint_at(int32_t a, int32_t b, int32_t u, int32_t v)
{
    int64_t aa = (int64_t)a * a, bb = (int64_t)b * b;
    int64_t decision = bb * (4 * aa - (int64_t)u * u) - aa * v * v;
    return (struct midpoint){u, v, decision, 4 * bb * (u + 1), 4 * aa * (v - 1), aa, bb};
}

/* The square root, rounded down. It is exact, because a double is precise enough for any 32-bit
 * number and its root. */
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

/* Moves one pixel along u. */
static inline void midpoint_advance(struct midpoint *m)
{
    m->u += 2;
    m->decision -= m->u_step;
    m->u_step += 8 * m->bb;
}

/* If the point is outside, moves it one pixel inwards and returns -1. Otherwise returns 0. It uses
 * a mask and not a branch, because a branch predictor cannot learn the pattern. */
static inline int64_t midpoint_step_inwards(struct midpoint *m)
{
    int64_t outside = m->decision >> 63;
    m->v -= 2 & outside;
    m->decision += m->v_step & outside;
    m->v_step -= 8 * m->aa & outside;
    return outside;
}
