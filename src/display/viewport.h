/* Which rectangle of the screen a panel shows, and where on the panel. The panel's coordinates here
 * are upright, as clients see it; rotation comes later. */
#pragma once

#include "display/display.h"

struct viewport {
    struct box box;   /* on the screen */
    struct box panel; /* all of it, from (0, 0) */
    struct box view;  /* the part of the panel that shows `box`; the rest is black */
};

/* Fits a rectangle of the size `area`, or for zeros the panel's, inside the panel's margin. */
struct viewport viewport_fit(struct point at, struct point area, struct box panel, int32_t margin);

/* Whether each pixel of the panel is just one of the screen. */
bool viewport_is_direct(const struct viewport *viewport);

/* The pixels of the panel that depend on those of a box of the screen. */
struct box viewport_to_panel(const struct viewport *viewport, struct box box);

/* Writes a box of the panel's pixels to `out`, scaling those that it fetches from the screen. Any
 * thread that may fetch may call it. */
void viewport_scale(const struct viewport *viewport, const struct display_listener *screen,
                    struct box box, struct plane out);
