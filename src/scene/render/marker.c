#include "scene/render/marker.h"

enum {
    LEAST_LARGE_AREA = 64 * 64,
    LARGE_AREA_PER_OP = 64,
    LARGE_SHARE = 16, /* a shape whose box takes one part in this many of the layer is large */

    SAMPLED_OPS = 64,
    /* Below this sum of damage_box_cost, too little is at stake to give up exact damage. */
    LEAST_CROWD_COST = 1 << 20,
    /* What a large outline costs for each of its rows, to mark and copy, as a number of pixels. */
    OUTLINE_ROW_COST = 300,
    LEAST_TALL = 48, /* ops of a lesser mean height are mostly not large outlines */
};

/* The more ops a frame has, the likelier it is to damage everything anyway, and the larger a shape
 * must be to repay the cost of marking its own pixels. */
static int32_t marker_large_area(const struct render_target *target)
{
    int64_t area = (int64_t)target->op_count * LARGE_AREA_PER_OP;
    int64_t most = box_area(target->bounds) / LARGE_SHARE;
    return max32(LEAST_LARGE_AREA, (int32_t)(area < most ? area : most));
}

struct marker marker_start(struct render_target *target, struct box band, bool frugal)
{
    return (struct marker){
        .damage = target->damage.tiles ? &target->damage : NULL,
        .target = target,
        .band = band,
        .frugal = frugal,
        .large_area = marker_large_area(target),
        .review = box_area(band),
    };
}

/* Whether to copy the whole footprint, if copying each op by itself has that cost. */
static bool marker_prefers_footprint(const struct marker *marker, int64_t cost_of_each)
{
    int64_t cost = marker->target->op_count * cost_of_each;
    return !marker->frugal && cost > LEAST_CROWD_COST &&
           cost > region_area(&marker->target->footprint);
}

/* Whether the frame is too many scattered boxes. The first few ops tell a scatter from a curve of
 * short lines, or from overdraw. */
static bool marker_has_many_boxes(struct marker *marker, struct box clip)
{
    if (marker->count >= SAMPLED_OPS)
        return false;
    marker->apart += !damage_has_tile(marker->damage, (struct point){clip.x0, clip.y0});
    if (++marker->count < SAMPLED_OPS || marker->apart < SAMPLED_OPS * 3 / 4)
        return false;
    int64_t cost = damage_box_cost((int32_t)marker->target->mean_height);
    return marker_prefers_footprint(marker, cost + marker->area / SAMPLED_OPS);
}

/* Whether the frame is too many large outlines. Marking one takes longer than drawing it, so this
 * is decided early: as soon as one reaches outside the first one's box, as overdraw does not. */
static bool marker_has_many_outlines(struct marker *marker, const struct op *op)
{
    struct box box = op_bounds(op);
    if (box_is_empty(marker->first_outline))
        marker->first_outline = box;
    if (box_covers(marker->first_outline, box))
        return false;
    int64_t rows = marker->target->mean_height;
    int row_cost = op->kind == OP_LINE ? OUTLINE_ROW_COST / 2 : OUTLINE_ROW_COST;
    return rows >= LEAST_TALL && marker_prefers_footprint(marker, rows * row_cost);
}

static bool marker_is_mostly_damaged(struct marker *marker)
{
    if (marker->area <= marker->review)
        return false;
    marker->review = marker->area + marker->area / 2;
    return 2 * damage_estimate_rows(marker->damage, marker->band) > box_area(marker->band);
}

static bool op_may_be_sparse(const struct op *op)
{
    if (op->kind != OP_SHAPE)
        return op_is_outline(op);
    bool convex = op->shape.kind == SHAPE_RECT || op->shape.kind == SHAPE_ELLIPSE;
    return !(convex && op->shape.fill && op->state->style->shifted_only);
}

void marker_stop(struct marker *marker)
{
    const struct region *footprint = &marker->target->footprint;
    for (int i = 0; i < footprint->count; i++)
        damage_add(marker->damage, box_intersect(footprint->boxes[i], marker->band));
    marker->damage = NULL;
}

struct damage *marker_mark(struct marker *marker, const struct op *op, struct box clip)
{
    struct damage *damage = marker->damage;
    bool sparse =
        (op->x1 - op->x0) * (op->y1 - op->y0) > marker->large_area && op_may_be_sparse(op);
    bool whole = sparse ? marker_has_many_outlines(marker, op)
                        : box_covers(clip, marker->band) || marker_has_many_boxes(marker, clip);
    if (whole || marker_is_mostly_damaged(marker)) {
        marker_stop(marker);
        return NULL;
    }
    marker->area += (clip.x1 - clip.x0 + DAMAGE_TILE) * (clip.y1 - clip.y0 + DAMAGE_TILE);
    if (sparse)
        return damage_covers(damage, clip) ? NULL : damage;
    damage_add(damage, clip);
    return NULL;
}
