/* An rd_path_t is a path that goes to the daemon when it is first drawn, and again after it changes
 * or the daemon may have lost it. path_calls.c has the calls that build one. */
#pragma once

#include "draw/path.h"

struct rd_path_object {
    rd_screen *screen;
    rd_path_t *next, **link;
    struct path outline;
    uint32_t id;
    uint32_t sent_in;  /* the frame that sent it; 0 if it must be sent */
    bool ever_sent;    /* so the daemon may hold a version of it */
    int status;        /* of the first call that failed since it was cleared */
    char problem[160]; /* that failure in words */
};

/* A screen's paths. Starts as zeros. */
struct kept_paths {
    rd_path_t *live;
    rd_path_t *freed; /* empty ones, whose ids are used again */
    uint32_t last_id;
};

/* Like rd_path_create, but leaves the screen's status alone. */
rd_path_t *kept_path_create(rd_screen *screen);

/* Queues the command that draws a path, with all of the path in it. */
void path_draw_once(rd_screen *screen, const struct path *outline, bool fill);

/* See commit_invalidate. */
void kept_paths_invalidate(struct kept_paths *paths, uint32_t frame);

void kept_paths_finish(struct kept_paths *paths);
