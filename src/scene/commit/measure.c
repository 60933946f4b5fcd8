/* Where a target's ops footprint, and what they cost. */
#include "scene/commit/transaction.h"

#include "scene/internal.h"
#include "scene/record/op.h"

#include <string.h>

enum {
    FEW_OPS = 12,
    GRID = 8,
    RUN_COST = 50,
    LATE_OP_COST = 100,
};

/* x0, y0, ~x1 and ~y1, so that the least of each is the box around two. */
typedef int16_t corners __attribute__((vector_size(8)));

#define FLIP ((corners){0, 0, -1, -1})

/* region_add is too slow for thousands of boxes. Beyond a few, those whose middles are in the same
 * cell of a coarse grid are joined first. */
struct gather {
    struct region *region;
    int count; /* up to FEW_OPS */
    int shift_x, shift_y;
    corners cells[GRID * GRID];
};

static void gather_init(struct gather *gather, struct region *region, struct box bounds)
{
    gather->region = region;
    gather->count = 0;
    gather->shift_x = 32 - __builtin_clz((unsigned)(2 * bounds.x1 / GRID) | 1);
    gather->shift_y = 32 - __builtin_clz((unsigned)(2 * bounds.y1 / GRID) | 1);
}

static void gather_one_of_few(struct gather *gather, struct box box)
{
    region_add(gather->region, box);
    if (++gather->count == FEW_OPS)
        for (int i = 0; i < GRID * GRID; i++)
            gather->cells[i] = (corners){INT16_MAX, INT16_MAX, 0, 0} ^ FLIP;
}

static inline corners least_of(corners a, corners b)
{
    corners less = a < b;
    return (a & less) | (b & ~less);
}

/* `packed` is the same box, but may not yet be cut to the layer. */
static inline void gather_add(struct gather *gather, struct box box, corners packed)
{
    if (gather->count < FEW_OPS) {
        gather_one_of_few(gather, box);
        return;
    }
    corners *cell = &gather->cells[((box.y0 + box.y1) >> gather->shift_y) * GRID +
                                   ((box.x0 + box.x1) >> gather->shift_x)];
    *cell = least_of(*cell, packed ^ FLIP);
}

static void gather_box(struct gather *gather, struct box box)
{
    gather_add(gather, box, (corners){box.x0, box.y0, box.x1, box.y1});
}

/* On a busy screen a row of cells is one box, which is quicker found here than by region_add. */
static void gather_finish(struct gather *gather, struct box bounds)
{
    if (gather->count < FEW_OPS)
        return;
    struct box run = {0};
    for (int i = 0; i < GRID * GRID; i++) {
        corners cell = gather->cells[i] ^ FLIP;
        struct box box = box_intersect((struct box){cell[0], cell[1], cell[2], cell[3]}, bounds);
        struct box joined = box_union(run, box);
        if (box_area(joined) > box_area(run) + box_area(box)) {
            region_add(gather->region, run);
            joined = box;
        }
        run = joined;
    }
    region_add(gather->region, run);
}

static inline uint64_t cost_of(const struct op *op, struct box box, bool tags)
{
    uint64_t cost = op_cost(op, box);
    if (!tags)
        return cost;
    if (op->state->tag)
        return 2 * cost + box_area(box);
    return op->kind >= OP_CLEAR || op_covers_tags(op) ? cost + box_area(box) / 2 : cost;
}

static void note_cover(struct layer_update *update, const struct op *op, struct box bounds)
{
    if (op->kind == OP_CLEAR && op->color >> 24 != 255)
        update->cover = COVER_UNKNOWN;
    else if (op_makes_opaque(op, bounds))
        update->cover = COVER_OPAQUE;
}

static void measure_ops(struct transaction *txn, struct layer_update *update,
                        struct render_target *target)
{
    const struct op *ops = txn->list->ops;
    const struct box bounds = target->bounds;
    const uint64_t heavy = txn->scene->config.heavy_cost;
    bool tags = txn->list->tagged || (update->old && !box_is_empty(update->old->tags.extent));
    uint64_t cost = txn->cost, painted = 0, heights = 0, count = 1;
    struct gather written, read;
    gather_init(&written, &target->damage, bounds);
    gather_init(&read, &target->footprint, bounds);
    for (const struct segment *segment = target->segments; segment;
         segment = segment->next_on_target) {
        cost += RUN_COST;
        count += segment->end - segment->first;
        for (const struct op *op = ops + segment->first, *end = ops + segment->end; op < end;
             op++) {
            struct box box = op_box(op, bounds);
            if (box_is_empty(box))
                continue;
            cost += cost > heavy ? LATE_OP_COST : cost_of(op, box, tags);
            heights += box.y1 - box.y0;
            if (!op_is_outline(op))
                painted += (uint32_t)((box.x1 - box.x0) * (box.y1 - box.y0));
            if (op->kind == OP_CLEAR || (op->x0 | op->y0) == 0)
                note_cover(update, op, bounds);
            if (op->kind < OP_COPY) {
                corners packed;
                memcpy(&packed, op, sizeof packed);
                gather_add(&written, box, packed);
            } else if (op->kind == OP_COPY) {
                gather_box(&read, box_shift(box, -op->by.x, -op->by.y));
                gather_box(&written, box);
            } else {
                gather_box(&read, box);
            }
        }
    }
    gather_finish(&written, bounds);
    gather_finish(&read, bounds);
    target->painted = painted;
    target->mean_height = (uint32_t)(heights / count);
    txn->cost = cost;
}

void transaction_measure(struct transaction *txn, struct layer_update *update,
                         struct render_target *target)
{
    if (target->has_new_buffer) {
        /* Its pages are still to be faulted in, and perhaps filled. */
        txn->cost += box_area(target->bounds) + box_area(target->inherited);
        if (!box_covers(target->inherited, target->bounds))
            update->cover = COVER_UNKNOWN;
    }
    if (target->segments)
        measure_ops(txn, update, target);
    if (target->next) {
        region_add(&target->footprint, target->bounds);
    } else if (target->footprint.count > 0) {
        region_add_region(&target->footprint, &target->damage);
    } else {
        target->footprint.count = target->damage.count;
        for (int i = 0; i < target->damage.count; i++)
            target->footprint.boxes[i] = target->damage.boxes[i];
    }
}
