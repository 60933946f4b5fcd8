/* A test rig: a display with its own event loop, showing a picture that the test draws into. */
#pragma once

#include "display/display.h"

enum {
    RIG_SIDE = 1400
};

struct rig {
    struct loop loop;
    struct display *display;
    const struct display_info *info;
    const struct display_stats *stats;
    uint32_t *picture; /* RIG_SIDE by RIG_SIDE, of which the screen shows the top left */
    uint64_t seed;
    uint64_t shown, shown_at; /* the last ticket that was shown, and when */
    int changes;
};

void rig_start(struct rig *rig, struct display_config config);
void rig_stop(struct rig *rig);

/* Fills the box with noise and shows it. Returns the ticket. */
uint64_t rig_draw(struct rig *rig, struct box box);

/* Draws up to three random boxes as one frame. */
uint64_t rig_draw_random(struct rig *rig);

/* Runs the loop until the ticket has been shown. Fails the test after 20 seconds. */
void rig_wait(struct rig *rig, uint64_t ticket);

/* Runs the loop until no timer or event is pending. Fails the test after 20 seconds. */
void rig_settle(struct rig *rig);
