/* Gauges and a live chart, on a screen of any size.
 *
 *     dashboard            runs until it is stopped, and outlasts restarts of the daemon
 *     dashboard FRAMES     draws that many steps as fast as the display takes them, and ends */
#include <stdio.h>
#include <stdlib.h>

#include "dashboard_draw.h"

static const double step_seconds = 0.05;

/* Returns whether there was anything to draw. */
static bool draw_changes(rd_screen *screen, const struct dashboard *old,
                         const struct dashboard *now)
{
    bool changed = false, scrolled = false;
    for (int i = 0; i < DASHBOARD_GAUGES; i++) {
        if (now->values[i] != old->values[i]) {
            dashboard_draw_gauge(screen, now, i);
            changed = true;
        }
    }
    for (int i = 0; i < DASHBOARD_SERIES; i++)
        for (int j = 0; j < DASHBOARD_HISTORY; j++)
            scrolled |= now->history[i][j] != old->history[i][j];
    if (scrolled)
        dashboard_draw_chart(screen, now);
    return changed || scrolled;
}

static bool picture_was_lost(rd_screen *screen)
{
    bool lost = false;
    for (const rd_event *event; (event = rd_next_event(screen, 0));)
        lost |= event->type == RD_EVENT_RESIZE || event->type == RD_EVENT_RECONNECTED;
    return lost;
}

static int run(rd_screen *screen, long long frames)
{
    struct dashboard shown = {0}, board;
    bool whole = true;
    int status = rd_status(screen);
    for (long long step = 0; status == RD_OK && (frames == 0 || step < frames); step++) {
        dashboard_simulate(&board, (double)step * step_seconds);
        whole |= picture_was_lost(screen);
        if (whole)
            dashboard_draw(screen, &board);
        if (whole || draw_changes(screen, &shown, &board))
            status = rd_commit(screen);
        shown = board;
        whole = status == RD_ERROR_CONNECTION;
        if (frames == 0 && whole)
            status = rd_wait(screen, -1);
        else if (frames == 0 && status == RD_OK)
            rd_sleep(screen, step_seconds);
    }
    return status;
}

int main(int argc, char **argv)
{
    char *end = "";
    long long frames = argc > 1 ? strtoll(argv[1], &end, 10) : 0;
    if (argc > 2 || *end || (argc > 1 && frames < 1)) {
        fputs("usage: dashboard [FRAMES]\n", stderr);
        return 2;
    }
    rd_screen *screen = rd_connect(NULL);
    int failed = run(screen, frames) < 0;
    if (failed)
        fprintf(stderr, "dashboard: %s\n", rd_error(screen));
    rd_close(screen);
    return failed;
}
