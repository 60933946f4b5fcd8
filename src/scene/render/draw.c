/* Draws a transaction's ops. Where it keeps pixels in the cache, or lets threads share a frame
 * without locks, ops are gathered into batches and each batch is drawn a band of rows at a time. A
 * barrier (a copy, a flood or a blur) reads across bands, so it ends the batch. */
#include "scene/render/render.h"

#include "scene/internal.h"
#include "scene/record/op.h"
#include "scene/render/barrier.h"
#include "scene/render/clipping.h"
#include "scene/render/marker.h"
#include "scene/render/refill.h"
#include "scene/render/tagging.h"

#include <string.h>

enum {
    BANDS_PER_THREAD = 4,
    OPS_PER_BAND = 8,           /* a band is this many ops high, so that few ops lie in two */
    OP_WEIGHT = 256,            /* an op's set-up, as a number of pixels */
    SLICE_COST = 50000000,      /* nanoseconds of one shape between chances to cancel */
    SHARED_WEIGHT = 128 * 1024, /* the pixels in a batch that are worth several threads */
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
    bool refills;         /* the pixels are those on the panel, and no tag depends on the damage */
    struct box area;      /* around the footprint */
    struct marker marker; /* for ops that are not drawn in bands */
    /* Bands are whole rows of damage tiles, so that threads can mark them without locks. */
    int32_t band_top, band_rows;
    uint32_t band_factor;           /* 2^32 / band_rows, rounded up */
    uint32_t band_count;            /* 0 to draw each op whole, as it comes */
    bool loaded;                    /* false until a staging copy has the layer's pixels */
    uint32_t op_count, entry_count; /* in the batch */
    uint64_t weight;
};

static struct pen pen_for(const struct pass *pass, int thread)
{
    return (struct pen){
        .pixels = pass->target->pixels.words,
        .stride = pass->target->pixels.stride,
        .simd = pass->render->renderer->simd,
        .workspace = &pass->render->renderer->workspaces[thread],
    };
}

static inline bool is_plain_box(const struct op *op)
{
    return (op->kind == OP_FILL || op->kind == OP_BLEND) && !op->state->shader;
}

/* A small box is limited by its stores, so this avoids the stores that setting up a pen takes. */
static inline void draw_plain_box(const struct pass *pass, struct plane pixels, const struct op *op,
                                  struct box box)
{
    (op->kind == OP_FILL ? pass->kernels->fill_box : pass->kernels->blend_box)(
        plane_at(pixels, box.x0, box.y0), pixels.stride, box.x1 - box.x0, box.y1 - box.y0,
        op->color);
}

static inline bool is_refill(const struct pass *pass, const struct marker *marker,
                             const struct op *op)
{
    return marker->damage && pass->refills && op_replaces(op) &&
           (op->x1 - op->x0) * (op->y1 - op->y0) > marker->large_area &&
           (op->kind == OP_CLEAR || !op->state->shader);
}

/* Returns the part of the clip that is left to draw. */
static struct box draw_refill(const struct pass *pass, struct marker *marker, const struct op *op,
                              struct box clip)
{
    struct box rest = refill(pass->kernels, pass->target->pixels, clip,
                             op->color | pass->clear_alpha, marker->damage);
    if (!box_is_empty(rest) && box_covers(clip, marker->band))
        marker_stop(marker);
    return rest;
}

static void draw_clear_or_clipped(const struct pass *pass, struct pen pen, const struct op *op)
{
    struct renderer *renderer = pass->render->renderer;
    if (op_drawn_kind(op) == OP_CLEAR)
        pen.paint = (struct paint){.color = op->color | pass->clear_alpha, .replace = true};
    if (op->kind == OP_CLIPPED)
        clipping_draw(op, &pen, false, renderer->strips[pen.workspace - renderer->workspaces]);
    else
        span_paint_box(&pen, pen.clip);
}

static inline __attribute__((always_inline)) void draw(const struct pass *pass, struct pen *pen,
                                                       struct marker *marker, const struct op *op,
                                                       struct box limit)
{
    struct box clip = box_intersect(op_bounds(op), limit);
    if (is_refill(pass, marker, op)) {
        clip = draw_refill(pass, marker, op, clip);
        if (box_is_empty(clip))
            return;
    }
    struct damage *damage = marker_add(marker, op, clip);
    if (is_plain_box(op)) {
        draw_plain_box(pass, (struct plane){pen->pixels, pen->stride}, op, clip);
        return;
    }
    pen->clip = clip;
    pen->damage = damage;
    pen->paint.color = op->color;
    pen->paint.shader = op->state->shader;
    if (op->kind == OP_CLEAR || op->kind == OP_CLIPPED)
        draw_clear_or_clipped(pass, *pen, op);
    else
        op_draw(op, pen);
}

static struct box band_box(const struct pass *pass, uint32_t band)
{
    struct box box = pass->area;
    box.y0 = pass->band_top + (int32_t)band * pass->band_rows;
    box.y1 = box.y0 + pass->band_rows;
    return box_intersect(box, pass->area);
}

/* Copies the footprint's part of a band from the layer into the staging copy. */
static void load(const struct pass *pass, struct box band, bool ids)
{
    const struct render_target *target = pass->target;
    struct cancel_token *cancel = pass->render->cancel;
    pthread_rwlock_rdlock(&cancel->layers_lock);
    for (int i = 0; i < target->footprint.count && !cancel->requested; i++)
        plane_copy(ids ? target->ids : target->pixels,
                   ids ? target->buffer->ids : target->buffer->pixels,
                   box_intersect(target->footprint.boxes[i], band));
    pthread_rwlock_unlock(&cancel->layers_lock);
}

static void load_ids(void *data, int thread, uint32_t band)
{
    (void)thread;
    load(data, band_box(data, band), true);
}

static void draw_band(void *data, int thread, uint32_t band)
{
    const struct pass *pass = data;
    const struct bins *bins = pass->bins;
    struct box box = band_box(pass, band);
    if (!pass->loaded && !bins->covered[band])
        load(pass, box, false);
    struct pen pen = pen_for(pass, thread);
    struct marker marker = marker_start(pass->target, box, pass->render->renderer->policy.frugal);
    for (uint32_t i = bins->first[band]; i < bins->end[band]; i++) {
        if (render_is_cancelled(pass->render))
            return;
        draw(pass, &pen, &marker, &pass->ops[bins->entries[i]], box);
    }
}

static inline uint32_t bands_in(const struct pass *pass, int32_t rows)
{
    return (uint32_t)((uint64_t)rows * pass->band_factor >> 32);
}

static inline uint32_t first_band(const struct pass *pass, const struct op *op)
{
    return bands_in(pass, op->y0 - pass->band_top);
}

static inline uint32_t last_band(const struct pass *pass, const struct op *op)
{
    return bands_in(pass, min32(op->y1, pass->area.y1) - 1 - pass->band_top);
}

/* Drops the earlier entries of each band that this op replaces completely. */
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
    thread_pool_run(&render->renderer->pool,
                    render->threads > 1 && (pass->weight > SHARED_WEIGHT || !pass->loaded),
                    draw_band, pass, pass->band_count);
    pass->loaded = true;
    pass->op_count = pass->entry_count = 0;
    pass->weight = 0;
}

static void draw_barrier(struct pass *pass, const struct op *op, struct box box)
{
    flush(pass);
    if (render_is_cancelled(pass->render))
        return;
    struct pen pen = pen_for(pass, 0);
    pen.clip = box;
    box = barrier_draw(pass->render, &pass->tagger, op, pen, pass->target->bounds);
    if (pass->marker.damage)
        damage_add(pass->marker.damage, box);
}

static inline void add_to_batch(struct pass *pass, uint32_t index, struct box box)
{
    pass->bins->ops[pass->op_count++] = index;
    pass->entry_count += bands_in(pass, box.y1 - box.y0) + 2;
    pass->weight += (uint32_t)((box.x1 - box.x0) * (box.y1 - box.y0)) + OP_WEIGHT;
    if (pass->op_count == BINS_OPS || pass->entry_count > BINS_ENTRIES - BINS_BANDS - 2)
        flush(pass);
}

static void draw_segment(struct pass *pass, const struct segment *segment)
{
    const struct box bounds = pass->target->bounds;
    const struct plane pixels = pass->target->pixels;
    const bool tags = pass->tagger.state->counts != NULL, banded = pass->band_count > 0;
    const bool direct = !tags && !banded;
    struct pen pen = pen_for(pass, 0);
    for (const struct op *op = pass->ops + segment->first, *end = pass->ops + segment->end;
         op < end; op++) {
        if (direct && is_plain_box(op) && op->x1 <= bounds.x1 && op->y1 <= bounds.y1 &&
            !is_refill(pass, &pass->marker, op)) {
            marker_add(&pass->marker, op, op_bounds(op));
            draw_plain_box(pass, pixels, op, op_bounds(op));
            continue;
        }
        struct box box = op_box(op, bounds);
        if (box_is_empty(box))
            continue;
        if (banded && render_is_cancelled(pass->render))
            return;
        if (tags && !op_is_barrier(op))
            tagging_apply(&pass->tagger, op, box);
        if (op_is_barrier(op))
            draw_barrier(pass, op, box);
        else if (banded)
            add_to_batch(pass, (uint32_t)(op - pass->ops), box);
        else
            draw(pass, &pen, &pass->marker, op, bounds);
    }
}

static int32_t bands_to_share(const struct render_target *target, struct box area, int32_t threads)
{
    int32_t count = (area.y1 - area.y0) / (OPS_PER_BAND * ((int32_t)target->mean_height + 1));
    if (target->painted > (uint64_t)box_area(area) / 2)
        count = max32(count, 2 * threads); /* filled shapes are cheap to cut */
    return threads > 1 ? min32(count, BANDS_PER_THREAD * threads) : 1;
}

/* Bands that fit the L2 cache pay off only with overdraw. More of it is needed if the whole area
 * fits the L3 cache anyway. */
static int32_t bands_to_cache(const struct render_target *target, struct box area,
                              const struct scene *scene)
{
    uint64_t pixels = box_area(area), bytes = pixels * sizeof(uint32_t);
    uint64_t enough = bytes <= scene->far_cache ? 8 * pixels : pixels + pixels / 4;
    return target->painted > enough ? (int32_t)(bytes / scene->near_cache) : 1;
}

/* A shape is set up again for each band that it lies in, so this picks the fewest bands that serve
 * the threads, the cache, and cancelling in the middle of a slow shape. A worker always gets bands.
 */
static void choose_bands(struct pass *pass)
{
    const struct render *render = pass->render;
    pass->band_top = pass->area.y0 & -DAMAGE_TILE;
    int32_t height = pass->area.y1 - pass->band_top;
    int32_t threads = render->threads;
    int32_t count = max32(bands_to_share(pass->target, pass->area, threads),
                          bands_to_cache(pass->target, pass->area, render->txn->scene));
    uint64_t slices = render->slowest / SLICE_COST;
    count = max32(count, slices < BINS_BANDS ? (int32_t)slices : BINS_BANDS);
    if (count <= 1 && threads == 1 && !render->cancel)
        return;
    count = (max32(count, 1) + threads - 1) / threads * threads;
    pass->band_rows = damage_tiles_in((height + count - 1) / count) * DAMAGE_TILE;
    pass->band_factor = UINT32_MAX / (uint32_t)pass->band_rows + 1;
    pass->band_count = bands_in(pass, height - 1) + 1;
    if (pass->marker.damage)
        damage_share_rows(pass->marker.damage, 0, damage_tiles_in(height));
}

static void draw_target(struct render *render, struct layer_update *update,
                        struct render_target *target, const struct render_target *before)
{
    struct pass pass = {
        .render = render,
        .ops = render->txn->list->ops,
        .kernels = render->txn->scene->kernels,
        .bins = &render->renderer->bins,
        .target = target,
        .tagger = {&update->tags, target->ids, render->renderer},
        .clear_alpha = update->base ? 0xff000000 : 0,
        .refills = !target->staged && !target->has_new_buffer && !update->tags.counts &&
                   !render->renderer->policy.refresh,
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
    pass.marker = marker_start(target, pass.area, render->renderer->policy.frugal);
    choose_bands(&pass);
    if (target->staged && update->tags.counts)
        thread_pool_run(&render->renderer->pool, render->threads > 1, load_ids, &pass,
                        pass.band_count);
    for (const struct segment *segment = target->segments; segment;
         segment = segment->next_on_target)
        draw_segment(&pass, segment);
    flush(&pass);
}

void render_draw(struct render *render)
{
    for (struct layer_update *update = render->txn->updates; update; update = update->next) {
        const struct render_target *before = NULL;
        for (struct render_target *target = update->targets; target; target = target->next) {
            if (render_is_cancelled(render))
                return;
            draw_target(render, update, target, before);
            before = target;
        }
    }
}
