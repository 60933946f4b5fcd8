#include <math.h>

#include "dashboard_draw.h"

static double wander(double t, double pace, double phase)
{
    t *= pace;
    return 0.55 * sin(0.21 * t + phase) + 0.3 * sin(0.53 * t + 2 * phase) +
           0.15 * sin(1.27 * t + 3 * phase);
}

static double flow(double t)
{
    return 268 + 84 * wander(t, 0.8, 0.4);
}

static double pressure(double t)
{
    return 3.6 + 1.7 * wander(t, 0.6, 2.1);
}

/* Readings are rounded as a sensor's are, so a gauge often has nothing new to draw. */
void dashboard_simulate(struct dashboard *board, double seconds)
{
    board->values[0] = round(flow(seconds));
    board->values[1] = round(pressure(seconds) * 10) / 10;
    board->values[2] = round(71 + 12 * wander(seconds, 0.2, 0.9));
    board->values[3] = round(80 + 16 * wander(seconds, 0.1, 0.7));

    double latest = floor(seconds * 2) / 2;
    for (int i = 0; i < DASHBOARD_HISTORY; i++) {
        double then = latest - (DASHBOARD_HISTORY - 1 - i) / 2.0;
        board->history[0][i] = flow(then);
        board->history[1][i] = pressure(then);
    }
}
