#include "scene/render/barrier.h"

#include "scene/record/op.h"
#include "scene/render/clipping.h"

enum {
    SHARED_BLUR_AREA = 32 * 1024 /* pixels that are worth several threads */
};

size_t barrier_scratch(const struct op *op, struct box bounds)
{
    struct box source = op_source(op, op_box(op, bounds), bounds);
    if (op->kind == OP_BLUR)
        return blur_scratch_size(&op->blur->blur, source.x1 - source.x0, source.y1 - source.y0);
    return op->kind == OP_FLOOD ? flood_scratch(source) : 0;
}

size_t barrier_words(const struct op *op, struct box bounds)
{
    struct box box = op_box(op, bounds), source = op_source(op, box, bounds);
    size_t saved = clipping_count(op->state->clip, box);
    if (op->kind == OP_BLUR && !box_covers(box, source))
        return saved + (size_t)box_area(source);
    return op->kind == OP_FLOOD && op->state->tag ? 2 * saved : saved;
}

struct blurring {
    const struct render *render;
    const struct blur *blur;
    struct blur_area area;
    enum blur_pass pass;
};

static void blur_one_strip(void *data, int thread, uint32_t strip)
{
    const struct blurring *work = data;
    const struct renderer *renderer = work->render->renderer;
    if (!render_is_cancelled(work->render))
        blur_strip(work->blur, &work->area, work->pass, (int32_t)strip,
                   renderer->workspaces[thread].scratch, renderer->simd);
}

/* If the clip leaves out some of the source, a copy of that is blurred in `spare`. */
static void blur(const struct render *render, const struct op *op, struct plane pixels,
                 struct box box, struct box source, uint32_t *spare)
{
    bool in_place = box_covers(box, source);
    struct plane blurred = in_place ? pixels : plane_over(spare, source.x1 - source.x0, source);
    if (!in_place)
        plane_copy(blurred, pixels, source);
    struct blurring work = {render, &op->blur->blur, blur_area_of_plane(blurred, source),
                            BLUR_ROWS};
    for (; work.pass <= BLUR_COLUMNS; work.pass++)
        thread_pool_run(&render->renderer->pool,
                        render->threads > 1 && box_area(source) > SHARED_BLUR_AREA, blur_one_strip,
                        &work, blur_strip_count(&work.area, work.pass));
    if (!in_place)
        plane_copy(pixels, blurred, box);
}

/* The pixels outside a shape clip get a colour that stops the flood, until they are restored. */
static struct box flood_within_clip(const struct op *op, const struct pen *pen,
                                    const struct pen *tag_pen)
{
    const struct flood *flood = &op->flood;
    struct plane pixels = {pen->pixels, pen->stride};
    const uint32_t *seed = plane_at(pixels, flood->seed.x, flood->seed.y);
    uint32_t stop = flood->bounded ? flood->boundary : ~*seed;
    clipping_fill_outside(op->state->clip, pixels, pen->clip, stop);
    return *seed == stop ? (struct box){0} : flood_draw(pen, flood, tag_pen);
}

static struct box flood(const struct tagger *tagger, const struct op *op, const struct pen *pen,
                        uint32_t *saved_ids)
{
    if (!op->state->tag)
        return flood_within_clip(op, pen, NULL);
    struct pen tag_pen = tagging_begin(tagger, op, pen->clip);
    clipping_save(op->state->clip, tagger->ids, pen->clip, saved_ids);
    struct box drawn = flood_within_clip(op, pen, &tag_pen);
    clipping_restore(op->state->clip, tagger->ids, pen->clip, saved_ids, true);
    tagging_end(tagger, pen->clip, drawn);
    return drawn;
}

struct box barrier_draw(const struct render *render, const struct tagger *tagger,
                        const struct op *op, struct pen pen, struct box bounds)
{
    const struct clip_mask *mask = op->state->clip;
    struct plane pixels = {pen.pixels, pen.stride};
    struct box drawn = pen.clip;
    uint32_t *saved = render->barrier_memory;
    uint32_t *spare = saved ? saved + clipping_count(mask, pen.clip) : NULL;
    if (op->kind == OP_COPY && tagger->state->counts)
        tagging_copy(tagger, op, pen.clip, saved);
    clipping_save(mask, pixels, pen.clip, saved);
    if (op->kind == OP_COPY) {
        plane_scroll(pixels, pen.clip, op->by);
    } else if (op->kind == OP_BLUR) {
        blur(render, op, pixels, pen.clip, op_source(op, pen.clip, bounds), spare);
    } else {
        pen.paint = (struct paint){.color = op->color, .shader = op->state->shader};
        drawn = flood(tagger, op, &pen, spare);
    }
    clipping_restore(mask, pixels, pen.clip, saved, false);
    return drawn;
}
