/* Finds the area that a target's ops touch, and estimates how long they take. */
#include "scene/commit/transaction.h"

#include "base/region_builder.h"
#include "scene/internal.h"
#include "scene/record/effect_cost.h"
#include "scene/record/op.h"

#include <string.h>

/* Nanoseconds. */
enum {
    SEGMENT_COST = 50,
    LATE_OP_COST = 100, /* used in place of an estimate once the frame is known to be heavy */
};

static inline uint64_t with_tags(uint64_t cost, const struct op *op, struct box box, bool tags)
{
    if (!tags)
        return cost;
    if (op->state->tag)
        return 2 * cost + box_area(box);
    if (op_drawn_kind(op) != OP_CLEAR && op->kind != OP_COPY && !op_covers_tags(op))
        return cost;
    return (op->state->clip ? 2 * cost : cost) + box_area(box) / 2;
}

static void note_opacity(struct layer_update *update, const struct op *op, struct box bounds)
{
    bool opaque = op_makes_opaque(op, bounds);
    if (opaque || (op_drawn_kind(op) == OP_CLEAR && op->color >> 24 != 255)) {
        update->sets_opaque = true;
        update->opaque = opaque;
    }
}

static void measure_ops(struct transaction *txn, struct layer_update *update,
                        struct render_target *target)
{
    const struct op *ops = txn->list->ops;
    const struct box bounds = target->bounds;
    const uint64_t heavy = txn->scene->config.heavy_cost;
    bool tags = txn->list->tagged || (update->old && !box_is_empty(update->old->tags.extent));
    uint64_t cost = txn->cost, painted = 0, heights = 0, count = 1;
    struct region_builder footprint;
    region_builder_init(&footprint, &target->footprint, bounds);
    for (const struct segment *segment = target->segments; segment;
         segment = segment->next_on_target) {
        cost += SEGMENT_COST;
        count += segment->end - segment->first;
        for (struct clip_mask *mask = segment->clips; mask; mask = mask->next)
            cost += cost > heavy ? LATE_OP_COST : effect_cost_of_mask(mask, bounds, heavy);
        for (const struct op *op = ops + segment->first, *end = ops + segment->end; op < end;
             op++) {
            struct box box = op_box(op, bounds);
            if (box_is_empty(box))
                continue;
            heights += box.y1 - box.y0;
            if (!op_is_outline(op))
                painted += (uint32_t)((box.x1 - box.x0) * (box.y1 - box.y0));
            if (op_is_simple(op)) {
                cost += cost > heavy ? LATE_OP_COST : with_tags(op_cost(op, box), op, box, tags);
                if (op->kind == OP_CLEAR || (op->x0 | op->y0) == 0)
                    note_opacity(update, op, bounds);
                packed_box packed;
                memcpy(&packed, op, sizeof packed);
                region_builder_add_packed(&footprint, box, packed);
                continue;
            }
            cost += cost > heavy ? LATE_OP_COST
                                 : with_tags(effect_cost(op, bounds, heavy), op, box, tags);
            note_opacity(update, op, bounds);
            region_builder_add(&footprint, box);
            if (op->kind == OP_COPY || op->kind == OP_BLUR)
                region_builder_add(&footprint, op_source(op, box, bounds));
        }
    }
    region_builder_finish(&footprint);
    target->op_count = (uint32_t)(count - 1);
    target->painted = painted;
    target->mean_height = (uint32_t)(heights / count);
    txn->cost = cost;
}

void transaction_measure(struct transaction *txn, struct layer_update *update,
                         struct render_target *target)
{
    if (target->has_new_buffer) {
        /* Its pages have to be faulted in, and the old picture copied. */
        txn->cost += box_area(target->bounds) + box_area(target->inherited);
        if (!box_covers(target->inherited, target->bounds)) {
            update->sets_opaque = true;
            update->opaque = false;
        }
    }
    if (target->segments)
        measure_ops(txn, update, target);
    if (target->next)
        region_add(&target->footprint, target->bounds); /* the next target copies from it */
}
