/* The state as a whole: how it starts, saving and restoring it, and telling the daemon. */
#include "draw/frame.h"
#include "util/array.h"

enum {
    SAVED_MAX = 256
};

void state_init(struct state *state)
{
    *state = (struct state){
        .transform = {.xx = 1, .yy = 1},
        .stroke = {.width = 1, .miter_limit = 4},
        .image_smooth = true,
        .image_opacity = 255,
        .font_size = 24,
        .layer = "base",
        .paint = {.color = 0xffffffff},
    };
}

static enum wire_put state_put_paint(struct wire_buffer *out, const struct paint *paint)
{
    if (paint->kind == PAINT_COLOR)
        return wire_put_color(out, &(struct wire_color){paint->color});
    enum wire_put put = wire_put_transform(out, &paint->transform);
    if (put != WIRE_PUT_OK)
        return put;
    struct wire_vector from = paint->from, to = paint->to;
    if (paint->kind == PAINT_LINEAR)
        return wire_put_linear_gradient(out, &(struct wire_linear_gradient){from.x, from.y, to.x,
                                                                            to.y, paint->stops,
                                                                            paint->stop_count});
    return wire_put_radial_gradient(
        out, &(struct wire_radial_gradient){from.x, from.y, to.x, paint->stops, paint->stop_count});
}

static enum wire_put state_put(rd_screen *screen, enum state_part part)
{
    const struct state *state = &screen->state;
    const struct dashes *dashes = &state->dashes;
    struct wire_buffer *out = &screen->out;
    switch (part) {
    case STATE_MARK:
        return wire_put_mark(out, &(struct wire_mark){screen->mark});
    case STATE_PAINT:
        /* A gradient brings its own transform, and the current one has to follow it. */
        if (state->paint.kind != PAINT_COLOR)
            screen->pending |= STATE_TRANSFORM;
        return state_put_paint(out, &state->paint);
    case STATE_TRANSFORM:
        return wire_put_transform(out, &state->transform);
    case STATE_CLIP:
        return state->clipped ? wire_put_clip(out, &state->clip) : wire_put_clip_off(out);
    case STATE_FILL_RULE:
        return wire_put_fill_rule(out, &(struct wire_fill_rule){state->fill_rule});
    case STATE_ANTIALIAS:
        return wire_put_antialias(out, &(struct wire_antialias){state->antialias});
    case STATE_STROKE:
        return wire_put_stroke(out, &state->stroke);
    case STATE_DASH:
        return wire_put_dash(out,
                             &(struct wire_dash){dashes->offset, dashes->lengths, dashes->count});
    case STATE_TAG:
        return wire_put_tag(out, &(struct wire_tag){state->tag});
    default:
        return wire_put_layer(out, &(struct wire_layer){state->layer});
    }
}

bool state_send(rd_screen *screen)
{
    while (screen->pending & STATE_ALL) {
        unsigned lowest = screen->pending & -screen->pending;
        if (state_put(screen, lowest) != WIRE_PUT_OK)
            return false;
        screen->pending &= ~lowest;
    }
    return true;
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
    memcpy(&screen->saved[screen->saved_count++], &screen->state, sizeof screen->state);
}

/* Bytes that differ only in padding, or in a zero's sign, cost a needless message and no more. */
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
