/* Turning placed glyphs into commands. */
#pragma once

#include "text/glyphs.h"
#include "text/paragraph.h"

/* Starts as zeros. */
struct renderer {
    struct glyphs glyphs;
    struct wire_stamp *stamps;
    size_t stamp_capacity;
};

/* Draws with the first baseline starting at `origin`, in the screen's font size and transform. */
void renderer_draw(struct renderer *renderer, rd_screen *screen, const struct placed_glyphs *placed,
                   struct wire_vector origin);

void renderer_finish(struct renderer *renderer);
