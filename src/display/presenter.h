/* Turns damage into flips: keeps what each buffer lacks, paces frames, tries failed flips again
 * and answers tickets. It goes on answering, at the same pace, while there is no output. */
#pragma once

#include "display/convert/convert.h"
#include "display/output.h"

struct presenter {
    struct loop *loop;
    const struct display_config *config;
    const struct display_listener *listener;
    /* The output is of no more use, for that errno. The owner must detach it. */
    void (*failed)(void *data, int cause);
    void *data;

    struct output *output; /* or NULL */
    struct conversion conversion;
    struct box screen;
    bool paused;
    struct display_stats stats;

    struct region fresh;    /* damage that is in no buffer's account yet */
    struct region stale[2]; /* what each buffer lacks */
    int back;               /* the buffer to write next */
    bool owed;              /* the screen is behind although `fresh` may be empty */

    uint64_t issued, submitted, answered; /* tickets */
    struct timer timer;                   /* the next frame, or the end of patience with a flip */
    uint64_t period, earliest;
    bool flipping, lost_last_event;
    int failures; /* in a row */

    uint32_t spare[DISPLAY_SPARE]; /* stays in the second-level cache until converted */
};

/* The first five fields are the caller's to set, and the rest starts as zeros. */
void presenter_init(struct presenter *presenter, struct box screen);
void presenter_finish(struct presenter *presenter);

/* The screen takes the output's size, turned by `rotate`, and is painted whole. */
void presenter_attach(struct presenter *presenter, struct output *output, int rotate);
void presenter_detach(struct presenter *presenter);

/* While paused, nothing is written or flipped. Going on paints the screen whole. */
void presenter_pause(struct presenter *presenter, bool paused);

int32_t presenter_millihertz(const struct presenter *presenter);
uint64_t presenter_show(struct presenter *presenter, const struct region *damage);
void presenter_read(struct presenter *presenter, struct box box, uint32_t *out);
