/* The repaint loop. It tracks damage for each buffer, paces frames, retries failed flips, and tells
 * the listener which tickets (see display.h) have been shown. While there is no output, tickets
 * still complete at the same pace, so that clients keep running. */
#pragma once

#include "display/convert/convert.h"
#include "display/output.h"

struct presenter {
    struct loop *loop;
    const struct display_config *config;
    const struct display_listener *listener;
    /* Called when the output has failed for good, with the errno. The callback must detach it. */
    void (*failed)(void *data, int cause);
    void *data;

    struct output *output; /* or NULL */
    struct conversion conversion;
    struct box screen;
    bool paused;
    struct display_stats stats;

    struct region new_damage;       /* not yet added to buffer_damage */
    struct region buffer_damage[2]; /* the parts of each buffer that are out of date */
    int back;                       /* the buffer to write next */
    bool needs_flip;                /* a frame is due even if there is no new damage */

    /* The last ticket that was handed out, sent to the output, and reported as shown. */
    uint64_t issued, submitted, completed;
    struct timer timer; /* starts the next frame, or times out a pending flip */
    uint64_t period, next_frame_time;
    bool flip_pending, lost_last_event;
    int failures; /* consecutive failed flips */

    uint32_t scratch[DISPLAY_SCRATCH]; /* fetched pixels; small enough for the L2 cache */
};

/* The caller sets the first five fields and zeroes the rest. */
void presenter_init(struct presenter *presenter, struct box screen);
void presenter_finish(struct presenter *presenter);

/* Gives the screen the output's size, rotated by `rotate`, and repaints all of it. */
void presenter_attach(struct presenter *presenter, struct output *output, int rotate);
void presenter_detach(struct presenter *presenter);

/* While paused, nothing is written or flipped. Resuming repaints the whole screen. */
void presenter_pause(struct presenter *presenter, bool paused);

int32_t presenter_millihertz(const struct presenter *presenter);
uint64_t presenter_show(struct presenter *presenter, const struct region *damage);
void presenter_read(struct presenter *presenter, struct box box, uint32_t *out);
