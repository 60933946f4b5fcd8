/* The initial drawing state, and the messages that bring the daemon's copy up to date. */
#include <sys/param.h>

#include "draw/frame.h"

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

static enum wire_put state_put_paint(rd_screen *screen, const struct paint *paint)
{
    struct wire_buffer *out = &screen->link.out;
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
    if (paint->kind == PAINT_RADIAL)
        return wire_put_radial_gradient(
            out,
            &(struct wire_radial_gradient){from.x, from.y, to.x, paint->stops, paint->stop_count});
    if (!frame_daemon_can(screen, "gradient conic"))
        return WIRE_PUT_OK;
    return wire_put_conic_gradient(
        out, &(struct wire_conic_gradient){from.x, from.y, to.x, paint->stops, paint->stop_count});
}

/* A clip is sent under the state that it was made with, so the current one must follow it. */
static enum wire_put state_put_clip(rd_screen *screen, const struct shape_clip *clip)
{
    struct wire_buffer *out = &screen->link.out;
    const struct path *path = &clip->path;
    screen->pending |= STATE_MARK | STATE_TRANSFORM | (clip->is_path ? STATE_FILL_RULE : 0);
    enum wire_put put = wire_put_mark(out, &(struct wire_mark){clip->mark});
    if (put == WIRE_PUT_OK)
        put = wire_put_transform(out, &clip->transform);
    if (put == WIRE_PUT_OK && clip->is_path)
        put = wire_put_fill_rule(out, &(struct wire_fill_rule){clip->fill_rule});
    if (put != WIRE_PUT_OK)
        return put;
    return clip->is_path
               ? wire_put_clip_path(out, &(struct wire_clip_path){path->verbs, path->verb_count,
                                                                  path->points, path->point_count})
               : wire_put_clip_rect(out, &clip->rect);
}

static enum wire_put state_put_clips(rd_screen *screen)
{
    struct shape_clips *clips = &screen->clips;
    struct clip_range wanted = screen->state.clips, *sent = &clips->sent;
    const char *command = NULL;
    if (wanted.end > wanted.first)
        command = clips->items[wanted.first].is_path ? "clip-path" : "clip-rect";
    if (clips->count == 0 || !frame_daemon_can(screen, command))
        return WIRE_PUT_OK;
    uint32_t end = sent->first == wanted.first ? MIN(sent->end, wanted.end) : 0;
    end = MAX(end, wanted.first);
    enum wire_put put = wire_put_clip_keep(&screen->link.out,
                                           &(struct wire_clip_keep){(int32_t)(end - wanted.first)});
    if (put == WIRE_PUT_OK)
        *sent = (struct clip_range){wanted.first, end};
    while (put == WIRE_PUT_OK && sent->end < wanted.end) {
        put = state_put_clip(screen, &clips->items[sent->end]);
        sent->end += put == WIRE_PUT_OK;
    }
    return put;
}

static enum wire_put state_put(rd_screen *screen, enum state_part part)
{
    const struct state *state = &screen->state;
    const struct dashes *dashes = &state->dashes;
    struct wire_buffer *out = &screen->link.out;
    switch (part) {
    case STATE_MARK:
        return wire_put_mark(out, &(struct wire_mark){screen->mark});
    case STATE_PAINT:
        /* A gradient is sent under the transform that it was made with, so the current transform
         * must be sent again after it. */
        if (state->paint.kind != PAINT_COLOR)
            screen->pending |= STATE_TRANSFORM;
        return state_put_paint(screen, &state->paint);
    case STATE_SHAPE_CLIPS:
        return state_put_clips(screen);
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
    case STATE_SHADOW:
        return frame_daemon_can(screen, state->shadow.color ? "shadow" : NULL)
                   ? wire_put_shadow(out, &state->shadow)
                   : WIRE_PUT_OK;
    case STATE_TAG:
        return wire_put_tag(out, &(struct wire_tag){state->tag});
    default:
        return wire_put_layer(out, &(struct wire_layer){state->layer});
    }
}

bool state_queue_changes(rd_screen *screen)
{
    while (screen->pending & STATE_ALL) {
        unsigned lowest = screen->pending & -screen->pending;
        if (state_put(screen, lowest) != WIRE_PUT_OK)
            return false;
        screen->pending &= ~lowest;
    }
    return true;
}
