/* Copies boxes of the screen into one of an output's buffers, converting and rotating them. */
#pragma once

#include "display/box_list.h"
#include "display/shadow.h"

struct repaint {
    const struct display_listener *listener;
    const struct shadow *shadow; /* the source of the pixels, or NULL to fetch them */
    const struct conversion *conversion;
    uint8_t *buffer;
    bool parallel;     /* other threads may write to the buffer */
    uint32_t *scratch; /* this thread's, with room for DISPLAY_SCRATCH pixels */
};

/* Whether the one box around the list takes less time to paint than the boxes in it. */
bool repaint_prefers_bounds(const struct box_list *list, const struct conversion *conversion);

void repaint_boxes(const struct repaint *repaint, const struct box_list *list);
