/* The repaint loop. It tracks damage for each buffer, paces frames, retries failed flips, and tells
 * the listener which tickets (see display.h) have been shown. While there is no output, tickets
 * still complete at the same pace, so that clients keep running. */
#pragma once

#include "display/flusher.h"
#include "display/shadow.h"

struct presenter {
    struct loop *loop;
    const struct display_config *config;
    const struct display_listener *listener;
    /* Called when the output has failed for good, with the errno. The callback must detach it. */
    void (*failed)(void *data, int cause);
    void *data;

    struct output *output;   /* or NULL */
    struct flusher *flusher; /* if the output blocks */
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
    bool stale;      /* all of the screen is to be damaged when the next frame starts */

    /* The frame that is being sent. */
    struct {
        uint64_t start, ticket;
        int64_t area;   /* of its clips */
        bool preparing; /* the flusher waits for the moment to write it */
    } frame;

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
 * no output yet. Fails only for lack of memory or of a thread. */
bool presenter_attach(struct presenter *presenter, struct output *output, int rotate);
void presenter_detach(struct presenter *presenter);

/* While paused, nothing is written or flipped. Resuming repaints the whole screen. */
void presenter_pause(struct presenter *presenter, bool paused);

int32_t presenter_millihertz(const struct presenter *presenter);

/* Has all of the screen painted again. */
void presenter_repaint(struct presenter *presenter);

/* Damage is shown with the next ticket, which must be greater than all before it. */
void presenter_add_damage(struct presenter *presenter, struct box box);
void presenter_add_tiles(struct presenter *presenter, const struct damage *damage,
                         struct point origin);
void presenter_request(struct presenter *presenter, uint64_t ticket);

/* These give 0xffRRGGBB: as the output shows it if that can be read, and as it is fetched. */
void presenter_read(struct presenter *presenter, struct box box, uint32_t *out);
void presenter_read_fetched(const struct display_listener *listener, struct box box, uint32_t *out);
