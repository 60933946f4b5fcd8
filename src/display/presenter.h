/* The repaint loop. It tracks damage for each buffer, paces frames, retries failed flips, and tells
 * the listener which tickets (see display.h) have been shown. While there is no output, tickets
 * still complete at the same pace, so that clients keep running. */
#pragma once

#include "display/output.h"
#include "display/shadow.h"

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

    /* These are all zeros while there is no output. */
    void *memory;                   /* for the damage and the list */
    struct damage new_damage;       /* not yet added to buffer_damage */
    struct damage buffer_damage[2]; /* the parts of each buffer that are out of date */
    struct box_list list;           /* of the frame that is being painted */
    struct shadow shadow;           /* if there is one, it is right except in new_damage */

    int back;        /* the buffer to write next */
    bool needs_flip; /* a frame is due even if there is no new damage */

    /* The last ticket that was handed out, sent to the output, and reported as shown. */
    uint64_t issued, submitted, completed;
    struct timer timer; /* starts the next frame, or times out a pending flip */
    uint64_t period, next_frame_time;
    uint64_t vblank_time; /* of the last flip, or 0 if it was not tied to a vblank */
    bool flip_pending, lost_last_event;
    int failures; /* consecutive failed flips */

    uint32_t scratch[DISPLAY_SCRATCH]; /* fetched pixels; small enough for the L2 cache */
};

/* The caller sets the first five fields and zeroes the rest. */
void presenter_init(struct presenter *presenter, struct box screen);
void presenter_finish(struct presenter *presenter);

/* Gives the screen the output's size, rotated by `rotate`, and repaints all of it. There must be
 * no output yet. Fails only for lack of memory. */
bool presenter_attach(struct presenter *presenter, struct output *output, int rotate);
void presenter_detach(struct presenter *presenter);

/* While paused, nothing is written or flipped. Resuming repaints the whole screen. */
void presenter_pause(struct presenter *presenter, bool paused);

int32_t presenter_millihertz(const struct presenter *presenter);
uint64_t presenter_show(struct presenter *presenter, const struct region *damage);
uint64_t presenter_show_tiles(struct presenter *presenter, const struct damage *damage,
                              struct point origin);
void presenter_read(struct presenter *presenter, struct box box, uint32_t *out);
