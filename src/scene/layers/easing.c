#include "scene/layers/easing.h"

enum {
    HALVINGS = 40 /* exact to far under a pixel of the longest slide */
};

/* The inner control points of cubic Bezier curves from (0, 0) to (1, 1). */
static const struct {
    double x1, y1, x2, y2;
} curves[] = {
    [EASING_EASE] = {0.25, 0.1, 0.25, 1},
    [EASING_EASE_IN] = {0.42, 0, 1, 1},
    [EASING_EASE_OUT] = {0, 0, 0.58, 1},
    [EASING_EASE_IN_OUT] = {0.42, 0, 0.58, 1},
    [EASING_FLING] = {1.0 / FLING_START_SPEED, 1, 2.0 / 3, 1},
};

static double bezier(double first, double second, double t)
{
    double rest = 1 - t;
    return 3 * rest * t * (rest * first + t * second) + t * t * t;
}

/* A curve's x only rises, so bisection finds the point at which it equals the time. */
double easing_progress(enum easing easing, double time)
{
    if (easing == EASING_LINEAR)
        return time;
    double low = 0, high = 1;
    for (int i = 0; i < HALVINGS; i++) {
        double middle = (low + high) / 2;
        if (bezier(curves[easing].x1, curves[easing].x2, middle) < time)
            low = middle;
        else
            high = middle;
    }
    return bezier(curves[easing].y1, curves[easing].y2, high);
}
