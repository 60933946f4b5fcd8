/* The dashboard's readings, and how they are drawn. Nothing here commits. */
#pragma once

#include <rasterd.h>

enum {
    DASHBOARD_GAUGES = 4,
    DASHBOARD_SERIES = 2, /* the first gauges also have a line on the chart */
    DASHBOARD_HISTORY = 121,
};

struct dashboard {
    double values[DASHBOARD_GAUGES];
    double history[DASHBOARD_SERIES][DASHBOARD_HISTORY]; /* oldest first */
};

/* Makes up the readings of a pump station at that time. Put your own sensors in its place. */
void dashboard_simulate(struct dashboard *board, double seconds);

/* Each fits itself to the screen's size. The last two repaint only their own part. */
void dashboard_draw(rd_screen *screen, const struct dashboard *board);
void dashboard_draw_gauge(rd_screen *screen, const struct dashboard *board, int index);
void dashboard_draw_chart(rd_screen *screen, const struct dashboard *board);
