/* Saving and restoring the drawing state. */
#include "draw/frame.h"
#include "util/array.h"

enum {
    SAVED_MAX = 256
};

/* Most of a state is arrays that are usually empty. Programs save and restore for each icon, so
 * only the parts in use are copied and compared. */
static size_t paint_size(const struct paint *paint)
{
    if (paint->kind == PAINT_COLOR)
        return offsetof(struct paint, from);
    return offsetof(struct paint, stops) + paint->stop_count * sizeof *paint->stops;
}

static size_t dashes_size(const struct dashes *dashes)
{
    return offsetof(struct dashes, lengths) + dashes->count * sizeof *dashes->lengths;
}

static void state_copy(struct state *to, const struct state *from)
{
    memcpy(to, from, offsetof(struct state, dashes) + dashes_size(&from->dashes));
    memcpy(&to->paint, &from->paint, paint_size(&from->paint));
}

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
    state_copy(&screen->saved[screen->saved_count++], &screen->state);
}

/* memcmp also sees differences in padding and in the sign of a zero. That only costs a message. */
static unsigned state_part_if_changed(const void *a, const void *b, size_t size, unsigned part)
{
    return memcmp(a, b, size) != 0 ? part : 0;
}

/* The kind of a paint and the count of dashes are compared too, so either state's size will do. */
static unsigned state_changes(const struct state *a, const struct state *b)
{
#define CHANGED(field, part) state_part_if_changed(&a->field, &b->field, sizeof a->field, part)
    return state_part_if_changed(&a->paint, &b->paint, paint_size(&a->paint), STATE_PAINT) |
           state_part_if_changed(&a->dashes, &b->dashes, dashes_size(&a->dashes), STATE_DASH) |
           CHANGED(transform, STATE_TRANSFORM) | CHANGED(clip, STATE_CLIP) |
           CHANGED(clipped, STATE_CLIP) | CHANGED(fill_rule, STATE_FILL_RULE) |
           CHANGED(antialias, STATE_ANTIALIAS) | CHANGED(stroke, STATE_STROKE) |
           CHANGED(clips, STATE_SHAPE_CLIPS) | CHANGED(shadow, STATE_SHADOW) |
           CHANGED(tag, STATE_TAG) | CHANGED(layer, STATE_LAYER);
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
    state_copy(&screen->state, saved);
}
