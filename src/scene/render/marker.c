#include "scene/render/marker.h"

enum {
    LEAST_LARGE_AREA = 64 * 64,
    LARGE_AREA_PER_OP = 64,
    LARGE_SHARE = 16, /* a shape whose box takes one part in this many of the layer is large */

    SAMPLED_OPS = 64,
    /* Below this sum of damage_box_cost, too little is at stake to give up exact damage. */
    LEAST_CROWD_COST = 1 << 20,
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

/* Whether the frame is so many scattered ops that copying the footprint is quicker than copying
 * each. The first few ops tell a scatter from a curve of short lines, or from overdraw. */
static bool marker_is_crowded(struct marker *marker, struct box clip)
{
    if (marker->frugal || marker->count >= SAMPLED_OPS)
        return false;
    marker->apart += !damage_has_tile(marker->damage, (struct point){clip.x0, clip.y0});
    if (++marker->count < SAMPLED_OPS || marker->apart < SAMPLED_OPS * 3 / 4)
        return false;
    const struct render_target *target = marker->target;
    int64_t cost = target->op_count * damage_box_cost((int32_t)target->mean_height);
    cost += cost / 3; /* for marking the boxes, which can still be saved here */
    return cost > LEAST_CROWD_COST && cost > region_area(&target->footprint);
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
    if ((!sparse && (box_covers(clip, marker->band) || marker_is_crowded(marker, clip))) ||
        marker_is_mostly_damaged(marker)) {
        marker_stop(marker);
        return NULL;
    }
    marker->area += (clip.x1 - clip.x0 + DAMAGE_TILE) * (clip.y1 - clip.y0 + DAMAGE_TILE);
    if (sparse)
        return damage_covers(damage, clip) ? NULL : damage;
    damage_add(damage, clip);
    return NULL;
}
