/* Where a canvas's ops reach, and what they cost. */
#include "scene/plan.h"

#include "scene/internal.h"
#include "scene/op.h"

enum {
    FEW_OPS = 12,
    GRID = 8,
    RUN_COST = 50,
    LATE_OP_COST = 100,
};

/* region_add is too slow for thousands of boxes. Beyond a few, those whose middles are in the same
 * cell of a coarse grid are joined first. */
struct gather {
    struct region *region;
    uint32_t count;
    int shift_x, shift_y;
    uint64_t used;
    struct box cells[GRID * GRID];
};

static int shift_for(int32_t side)
{
    int shift = 1;
    while (2 * side >> shift >= GRID)
        shift++;
    return shift;
}

static void gather_init(struct gather *gather, struct region *region, struct box bounds)
{
    gather->region = region;
    gather->count = 0;
    gather->used = 0;
    gather->shift_x = shift_for(bounds.x1);
    gather->shift_y = shift_for(bounds.y1);
}

static inline void gather_add(struct gather *gather, struct box box)
{
    if (gather->count++ < FEW_OPS) {
        region_add(gather->region, box);
        return;
    }
    int index =
        ((box.y0 + box.y1) >> gather->shift_y) * GRID + ((box.x0 + box.x1) >> gather->shift_x);
    struct box *cell = &gather->cells[index];
    if (gather->used >> index & 1)
        box = (struct box){min32(cell->x0, box.x0), min32(cell->y0, box.y0),
                           max32(cell->x1, box.x1), max32(cell->y1, box.y1)};
    *cell = box;
    gather->used |= UINT64_C(1) << index;
}

static void gather_finish(struct gather *gather)
{
    for (uint64_t used = gather->used; used; used &= used - 1)
        region_add(gather->region, gather->cells[__builtin_ctzll(used)]);
}

static uint64_t cost_of(const struct op *op, struct box box, bool tags)
{
    uint64_t cost = op_cost(op, box);
    if (!tags)
        return cost;
    if (op->look->tag)
        return 2 * cost + box_area(box);
    return op->kind >= OP_FILL || op_covers_tags(op) ? cost + box_area(box) / 2 : cost;
}

static void note_cover(struct draft *draft, const struct op *op, struct box bounds)
{
    if (op->kind == OP_CLEAR && op->color >> 24 != 255)
        draft->cover = COVER_UNKNOWN;
    else if (op->x0 == 0 && op->y0 == 0 && op_makes_opaque(op, bounds))
        draft->cover = COVER_OPAQUE;
}

static void measure_ops(struct plan *plan, struct draft *draft, struct canvas *canvas)
{
    const struct op *ops = plan->frame->ops;
    const struct box bounds = canvas->bounds;
    const uint64_t heavy = plan->scene->config.heavy_cost;
    bool tags = plan->frame->tagged || (draft->old && !box_is_empty(draft->old->tags.extent));
    uint64_t cost = plan->cost;
    struct gather written, read;
    gather_init(&written, &canvas->damage, bounds);
    gather_init(&read, &canvas->reach, bounds);
    for (const struct step *run = canvas->runs; run; run = run->next_run) {
        cost += RUN_COST;
        for (const struct op *op = ops + run->first, *end = ops + run->end; op < end; op++) {
            struct box box = op_box(op, bounds);
            if (box_is_empty(box))
                continue;
            cost += cost > heavy ? LATE_OP_COST : cost_of(op, box, tags);
            if (op->kind >= OP_FILL)
                note_cover(draft, op, bounds);
            if (op->kind == OP_COPY)
                gather_add(&read, box_shift(box, -op->by.x, -op->by.y));
            gather_add(op->kind == OP_FLOOD ? &read : &written, box);
        }
    }
    gather_finish(&written);
    gather_finish(&read);
    plan->cost = cost;
}

void plan_measure(struct plan *plan, struct draft *draft, struct canvas *canvas)
{
    if (canvas->fresh) {
        /* Its pages are still to be faulted in, and perhaps filled. */
        plan->cost += box_area(canvas->bounds) + box_area(canvas->inherited);
        if (!box_covers(canvas->inherited, canvas->bounds))
            draft->cover = COVER_UNKNOWN;
    }
    if (canvas->runs)
        measure_ops(plan, draft, canvas);
    if (canvas->next) {
        region_add(&canvas->reach, canvas->bounds);
    } else if (canvas->reach.count > 0) {
        region_add_region(&canvas->reach, &canvas->damage);
    } else {
        canvas->reach.count = canvas->damage.count;
        for (int i = 0; i < canvas->damage.count; i++)
            canvas->reach.boxes[i] = canvas->damage.boxes[i];
    }
}
