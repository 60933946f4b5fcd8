/* Turning placed glyphs into commands. */
#pragma once

#include "text/glyphs.h"
#include "text/paragraph.h"

/* Starts as zeros. */
struct drawer {
    struct glyphs glyphs;
    struct wire_stamp *stamps;
    size_t stamp_capacity;
};

/* Draws with the first baseline starting at `origin`, in the screen's font size and transform. */
void drawer_draw(struct drawer *drawer, rd_screen *screen, const struct placed_glyphs *placed,
                 struct wire_vector origin);

void drawer_finish(struct drawer *drawer);
