/* What the browsers are shown, and what they may do. It knows nothing of HTTP.
 *
 * A browser is sent one update at a time, and answers "ready" when it wants the next. So one that
 * is slow or stalled costs nothing, and then gets all that it has missed in one piece. */
#pragma once

#include "mirror.h"
#include "remote.h"

enum {
    VIEWER_NOTICE_MAX = 4096
};

/* Set `screen`, `control` and `connected`, and zero the rest. */
struct viewer {
    rd_screen *screen;
    bool control;
    bool connected;   /* to the daemon */
    bool has_changes; /* the daemon has reported a frame that is not in the mirror yet */
    struct mirror mirror;
    struct buffer scene; /* JSON members for the layers, the outputs and the power */
    struct buffer stats; /* and for the counters */
    uint64_t scene_version, state_version;
    char notice[VIEWER_NOTICE_MAX]; /* shown over the picture */
    struct browser *browsers;
    int browser_count;
};

/* Starts as zeros. */
struct browser {
    struct browser *next;
    bool busy; /* it has an update that it has not answered */
    uint64_t seen, scene_seen, state_seen;
    bool asks_for_tag;
    int tag_x, tag_y;
    struct remote remote;
};

/* The screen is watched only while there is a browser. */
void viewer_add(struct viewer *viewer, struct browser *browser);
void viewer_remove(struct viewer *viewer, struct browser *browser);

/* Call when the screen's descriptor is readable. */
void viewer_take_events(struct viewer *viewer);

/* Adds a line to the notice. An empty one clears it. */
void viewer_add_notice(struct viewer *viewer, const char *line);

/* Takes a browser's message. Returns NULL, or why it is refused. */
const char *viewer_take_command(struct viewer *viewer, struct browser *browser,
                                const char *command);

bool viewer_has_update(const struct viewer *viewer, const struct browser *browser);

/* Adds a browser's next update to `out`: the size of a JSON text as 4 bytes, lowest first; that
 * text; and the pixels of its `boxes`, as mirror_encode gives them. */
void viewer_write_update(struct viewer *viewer, struct browser *browser, struct buffer *out);

void viewer_finish(struct viewer *viewer);
