/* Ops are drawn a band of rows at a time where that keeps pixels in the cache or lets threads share
 * a frame without locks. Copies and floods read across bands, so each ends a batch. */
#include "scene/render/render.h"

#include "scene/record/op.h"
#include "scene/render/tagging.h"

#include <string.h>

enum {
    LEAST_BAND_ROWS = 8,
    BANDS_A_MEMBER = 4,
    OPS_A_BAND = 8,  /* that fit one above the other, so that few are cut */
    OP_WEIGHT = 256, /* an op's set-up, as a number of pixels */
    SLICE_COST = 50000000,
    SHARED_WEIGHT = 128 * 1024,
};

/* The drawing of one target. */
struct pass {
    struct render *render;
    const struct op *ops;
    const struct span_kernels *kernels;
    struct bins *bins;
    struct render_target *target;
    struct tagger tagger;
    uint32_t clear_alpha; /* base stays opaque */
    struct box area;      /* around the footprint */
    int32_t band_rows;
    uint32_t band_factor;           /* 2^32 / band_rows, rounded up */
    uint32_t band_count;            /* 0 to draw each op whole, as it comes */
    bool loaded;                    /* a shadow has the layer's pixels */
    uint32_t op_count, entry_count; /* in the batch */
    uint64_t weight;
};

static struct pen pen_for(const struct pass *pass, int member)
{
    return (struct pen){
        .pixels = pass->target->pixels.words,
        .stride = pass->target->pixels.stride,
        .simd = pass->render->simd,
        .workspace = &pass->render->crew->members[member].workspace,
    };
}

static inline bool is_plain_box(const struct op *op)
{
    return (op->kind == OP_FILL || op->kind == OP_BLEND) && !op->state->shader;
}

/* A small box waits on its stores, so it is spared those that setting up a pen takes. */
static inline void draw_plain_box(const struct pass *pass, struct plane pixels, const struct op *op,
                                  struct box box)
{
    (op->kind == OP_FILL ? pass->kernels->fill_box : pass->kernels->blend_box)(
        plane_at(pixels, box.x0, box.y0), pixels.stride, box.x1 - box.x0, box.y1 - box.y0,
        op->color);
}

static inline __attribute__((always_inline)) void draw(const struct pass *pass, struct pen *pen,
                                                       const struct op *op, struct box limit)
{
    struct box clip = box_intersect(op_bounds(op), limit);
    if (is_plain_box(op)) {
        draw_plain_box(pass, (struct plane){pen->pixels, pen->stride}, op, clip);
        return;
    }
    pen->clip = clip;
    pen->paint.color = op->color;
    pen->paint.shader = op->state->shader;
    if (op->kind == OP_CLEAR) {
        struct pen eraser = *pen;
        eraser.paint = (struct paint){.color = op->color | pass->clear_alpha, .replace = true};
        span_paint_box(&eraser, eraser.clip);
        return;
    }
    op_draw(op, pen);
}

static struct box band_box(const struct pass *pass, uint32_t band)
{
    struct box box = pass->area;
    box.y0 += (int32_t)band * pass->band_rows;
    box.y1 = min32(box.y1, box.y0 + pass->band_rows);
    return box;
}

/* Copies the footprint's part of a band into the shadow. */
static void load(const struct pass *pass, struct box band, bool ids)
{
    const struct render_target *target = pass->target;
    struct brake *brake = pass->render->brake;
    pthread_rwlock_rdlock(&brake->lock);
    for (int i = 0; i < target->footprint.count && !brake->stopped; i++)
        plane_copy(ids ? target->ids : target->pixels,
                   ids ? target->buffer->ids : target->buffer->pixels,
                   box_intersect(target->footprint.boxes[i], band));
    pthread_rwlock_unlock(&brake->lock);
}

static void load_ids(void *data, int member, uint32_t band)
{
    (void)member;
    load(data, band_box(data, band), true);
}

static void draw_band(void *data, int member, uint32_t band)
{
    const struct pass *pass = data;
    const struct bins *bins = pass->bins;
    struct box box = band_box(pass, band);
    if (!pass->loaded && !bins->covered[band])
        load(pass, box, false);
    struct pen pen = pen_for(pass, member);
    for (uint32_t i = bins->first[band]; i < bins->end[band]; i++) {
        if (render_is_stopped(pass->render))
            return;
        draw(pass, &pen, &pass->ops[bins->entries[i]], box);
    }
}

static inline uint32_t bands_in(const struct pass *pass, int32_t rows)
{
    return (uint32_t)((uint64_t)rows * pass->band_factor >> 32);
}

static inline uint32_t first_band(const struct pass *pass, const struct op *op)
{
    return bands_in(pass, op->y0 - pass->area.y0);
}

static inline uint32_t last_band(const struct pass *pass, const struct op *op)
{
    return bands_in(pass, min32(op->y1, pass->area.y1) - 1 - pass->area.y0);
}

static void skip_hidden(struct pass *pass, const struct op *op)
{
    struct bins *bins = pass->bins;
    for (uint32_t band = first_band(pass, op); band <= last_band(pass, op); band++) {
        if (box_covers(op_bounds(op), band_box(pass, band))) {
            pass->render->txn->hidden += bins->end[band] - bins->first[band];
            bins->first[band] = bins->end[band];
            bins->covered[band] = true;
        }
    }
}

/* A counting sort. At first `end` holds the change in the number of ops from band to band. */
static void sort_by_band(struct pass *pass)
{
    struct bins *bins = pass->bins;
    memset(bins->end, 0, (pass->band_count + 1) * sizeof *bins->end);
    for (uint32_t i = 0; i < pass->op_count; i++) {
        const struct op *op = &pass->ops[bins->ops[i]];
        bins->end[first_band(pass, op)]++;
        bins->end[last_band(pass, op) + 1]--;
    }
    for (uint32_t band = 0, count = 0, start = 0; band < pass->band_count; band++) {
        count += bins->end[band];
        bins->first[band] = bins->end[band] = start;
        bins->covered[band] = false;
        start += count;
    }
    for (uint32_t i = 0; i < pass->op_count; i++) {
        uint32_t index = bins->ops[i];
        const struct op *op = &pass->ops[index];
        if (op->x0 <= pass->area.x0 && op->x1 >= pass->area.x1 && op_replaces(op))
            skip_hidden(pass, op);
        for (uint32_t band = first_band(pass, op), last = last_band(pass, op); band <= last; band++)
            bins->entries[bins->end[band]++] = index;
    }
}

static void flush(struct pass *pass)
{
    struct render *render = pass->render;
    if (pass->op_count == 0 && pass->loaded)
        return;
    sort_by_band(pass);
    crew_run(render->crew, render->parallel && (pass->weight > SHARED_WEIGHT || !pass->loaded),
             draw_band, pass, pass->band_count);
    pass->loaded = true;
    pass->op_count = pass->entry_count = 0;
    pass->weight = 0;
}

static void flood(struct pass *pass, const struct op *op, struct box box)
{
    struct pen pen = pen_for(pass, 0), tag_pen;
    pen.clip = box;
    pen.paint = (struct paint){.color = op->color, .shader = op->state->shader};
    if (op->state->tag)
        tag_pen = tagging_begin(&pass->tagger, op, box);
    struct box drawn = flood_draw(&pen, &op->flood, op->state->tag ? &tag_pen : NULL);
    if (op->state->tag)
        tagging_end(&pass->tagger, box, drawn);
    region_add(&pass->target->damage, drawn);
}

static void take_barrier(struct pass *pass, const struct op *op, struct box box)
{
    flush(pass);
    if (render_is_stopped(pass->render))
        return;
    if (op->kind == OP_COPY)
        plane_scroll(pass->target->pixels, box, op->by);
    else
        flood(pass, op, box);
}

static inline void add_to_batch(struct pass *pass, uint32_t index, struct box box)
{
    pass->bins->ops[pass->op_count++] = index;
    pass->entry_count += bands_in(pass, box.y1 - box.y0) + 2;
    pass->weight += (uint32_t)((box.x1 - box.x0) * (box.y1 - box.y0)) + OP_WEIGHT;
    if (pass->op_count == BINS_OPS || pass->entry_count > BINS_ENTRIES - BINS_BANDS - 2)
        flush(pass);
}

/* For a run of ops that are each drawn whole, with no tags to keep and nothing to stop for. */
static void draw_run(struct pass *pass, const struct segment *segment)
{
    const struct box bounds = pass->target->bounds;
    const struct plane pixels = pass->target->pixels;
    struct pen pen = pen_for(pass, 0);
    for (const struct op *op = pass->ops + segment->first, *end = pass->ops + segment->end;
         op < end; op++) {
        if (is_plain_box(op) && op->x1 <= bounds.x1 && op->y1 <= bounds.y1) {
            draw_plain_box(pass, pixels, op, op_bounds(op));
            continue;
        }
        struct box box = op_box(op, bounds);
        if (box_is_empty(box))
            continue;
        if (op->kind >= OP_COPY)
            take_barrier(pass, op, box);
        else
            draw(pass, &pen, op, bounds);
    }
}

static void take_run(struct pass *pass, const struct segment *segment)
{
    const struct box bounds = pass->target->bounds;
    const bool tags = pass->tagger.state->counts != NULL;
    struct pen pen = pen_for(pass, 0);
    for (uint32_t i = segment->first; i < segment->end && !render_is_stopped(pass->render); i++) {
        const struct op *op = &pass->ops[i];
        struct box box = op_box(op, bounds);
        if (box_is_empty(box))
            continue;
        if (tags && op->kind != OP_FLOOD)
            tagging_apply(&pass->tagger, op, box);
        if (op->kind >= OP_COPY)
            take_barrier(pass, op, box);
        else if (pass->band_count == 0)
            draw(pass, &pen, op, bounds);
        else
            add_to_batch(pass, i, box);
    }
}

static int32_t bands_to_share(const struct render_target *target, struct box area, int32_t members)
{
    int32_t count = (area.y1 - area.y0) / (OPS_A_BAND * ((int32_t)target->mean_height + 1));
    if (target->painted > (uint64_t)box_area(area) / 2)
        count = max32(count, 2 * members); /* filled shapes are cheap to cut */
    return members > 1 ? min32(count, BANDS_A_MEMBER * members) : 1;
}

/* Pixels must be filled again and again for this to pay, the more so if a cache holds them all. */
static int32_t bands_to_cache(const struct render_target *target, struct box area,
                              struct caches caches)
{
    uint64_t pixels = box_area(area), bytes = pixels * sizeof(uint32_t);
    uint64_t enough = bytes <= caches.far_bytes ? 8 * pixels : pixels + pixels / 4;
    return target->painted > enough ? (int32_t)(bytes / caches.near_bytes) : 1;
}

/* Each band that a shape falls in repeats its set-up, so there are no more than are of use: to
 * threads, to the cache, or for stopping in the middle of a slow shape. */
static void choose_bands(struct pass *pass)
{
    const struct render *render = pass->render;
    int32_t height = pass->area.y1 - pass->area.y0;
    int32_t members = render->parallel ? render->crew->size : 1;
    int32_t count = max32(bands_to_share(pass->target, pass->area, members),
                          bands_to_cache(pass->target, pass->area, render->caches));
    uint64_t slices = render->slowest / SLICE_COST;
    count = max32(count, slices < BINS_BANDS ? (int32_t)slices : BINS_BANDS);
    if (count <= 1 && members == 1 && !render->brake)
        return;
    count = (max32(count, 1) + members - 1) / members * members;
    pass->band_rows = max32(LEAST_BAND_ROWS, (height + count - 1) / count);
    pass->band_factor = UINT32_MAX / (uint32_t)pass->band_rows + 1;
    pass->band_count = bands_in(pass, height - 1) + 1;
}

static void draw_target(struct render *render, struct layer_update *update,
                        struct render_target *target, const struct render_target *before)
{
    struct pass pass = {
        .render = render,
        .ops = render->txn->list->ops,
        .kernels = span_kernels_for(render->simd),
        .bins = render->crew->bins,
        .target = target,
        .tagger = {&update->tags, target->ids, render->crew, render->simd},
        .clear_alpha = update->base ? 0xff000000 : 0,
        .area = region_bounds(&target->footprint),
        .loaded = !target->staged,
    };
    if (before) {
        plane_copy(target->pixels, before->pixels, target->inherited);
        if (update->tags.counts)
            tagging_inherit(&pass.tagger, before->ids, target->inherited);
    }
    if (box_is_empty(pass.area))
        return;
    choose_bands(&pass);
    if (target->staged && update->tags.counts)
        crew_run(render->crew, render->parallel, load_ids, &pass, pass.band_count);
    bool plain = pass.band_count == 0 && !update->tags.counts && !render->brake;
    for (const struct segment *segment = target->segments; segment;
         segment = segment->next_on_target)
        (plain ? draw_run : take_run)(&pass, segment);
    flush(&pass);
}

void render_draw(struct render *render)
{
    for (struct layer_update *update = render->txn->updates; update; update = update->next) {
        const struct render_target *before = NULL;
        for (struct render_target *target = update->targets; target; target = target->next) {
            if (render_is_stopped(render))
                return;
            draw_target(render, update, target, before);
            before = target;
        }
    }
}
