/* Saving and restoring the drawing state. */
#include "draw/frame.h"
#include "util/array.h"

enum {
    SAVED_MAX = 256
};

void rd_save(rd_screen *screen)
{
    if (!screen)
        return;
    if (screen->saved_count == SAVED_MAX) {
        frame_fail(screen, RD_ERROR_LIMIT, "save: %d states are saved and none restored",
                   SAVED_MAX);
        return;
    }
    if (!array_reserve(&screen->saved, &screen->saved_capacity, screen->saved_count + 1,
                       sizeof *screen->saved)) {
        frame_overflow(screen, WIRE_PUT_NO_MEMORY);
        return;
    }
    memcpy(&screen->saved[screen->saved_count++], &screen->state, sizeof screen->state);
}

/* memcmp also sees differences in padding and in the sign of a zero. That only costs a message. */
static unsigned state_part_if_changed(const void *a, const void *b, size_t size, unsigned part)
{
    return memcmp(a, b, size) != 0 ? part : 0;
}

static unsigned state_changes(const struct state *a, const struct state *b)
{
#define CHANGED(field, part) state_part_if_changed(&a->field, &b->field, sizeof a->field, part)
    return CHANGED(paint, STATE_PAINT) | CHANGED(transform, STATE_TRANSFORM) |
           CHANGED(clip, STATE_CLIP) | CHANGED(clipped, STATE_CLIP) |
           CHANGED(fill_rule, STATE_FILL_RULE) | CHANGED(antialias, STATE_ANTIALIAS) |
           CHANGED(stroke, STATE_STROKE) | CHANGED(dashes, STATE_DASH) | CHANGED(tag, STATE_TAG) |
           CHANGED(layer, STATE_LAYER);
#undef CHANGED
}

void rd_restore(rd_screen *screen)
{
    if (!screen)
        return;
    if (screen->saved_count == 0) {
        frame_fail(screen, RD_ERROR_INVALID, "restore: nothing is saved");
        return;
    }
    const struct state *saved = &screen->saved[--screen->saved_count];
    screen->pending |= state_changes(saved, &screen->state);
    memcpy(&screen->state, saved, sizeof screen->state);
}
