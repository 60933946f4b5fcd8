/* The midpoint test of an ellipse, kept up by additions while walking along one of its axes.
 *
 * Both coordinates count half pixels, so a midpoint is where one of them is odd. With radius a
 * along u and b along v, (u, v) is inside when b²u² + a²v² - 4a²b² is negative. Each term is under
 * 2^62. No midpoint lies on the curve itself, so there are no ties. */
#pragma once

#include <math.h>
#include <stdbool.h>
#include <stdint.h>

struct midpoint {
    int32_t u, v;
    int64_t error;          /* the test's value at (u, v) */
    int64_t u_step, v_step; /* what it gains by u + 2, and loses by v - 2 */
    int64_t aa, bb;
};

/* Exact: a double holds every such number, and its root, closely enough. */
static inline int32_t midpoint_root(uint32_t square)
{
    return (int32_t)sqrt(square);
}

/* Starts at u, from 0 to 2a, with the greatest v of the other parity that is inside. Where there is
 * none, v is -1. */
static inline struct midpoint midpoint_enter(int32_t a, int32_t b, int32_t u)
{
    int64_t aa = a * a, bb = b * b, room = 4 * aa - (int64_t)u * u;
    int32_t v = u == 0 ? 2 * b : midpoint_root(a == b ? room : bb * room / aa);
    v -= (u ^ v ^ 1) & 1;
    return (struct midpoint){
        u, v, aa * v * v - bb * room, 4 * bb * (u + 1), 4 * aa * (v - 1), aa, bb,
    };
}

/* One pixel along. */
static inline void midpoint_advance(struct midpoint *m)
{
    m->u += 2;
    m->error += m->u_step;
    m->u_step += 8 * m->bb;
}

static inline bool midpoint_is_outside(const struct midpoint *m)
{
    return m->error >= 0;
}

/* One pixel inwards if the point is outside. The choice is made with a mask, since it has no
 * pattern that a branch predictor could follow. */
static inline void midpoint_settle(struct midpoint *m)
{
    int64_t outside = ~(m->error >> 63);
    m->v -= 2 & outside;
    m->error -= m->v_step & outside;
    m->v_step -= 8 * m->aa & outside;
}
