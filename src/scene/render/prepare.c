#include "scene/render/render.h"

#include "scene/record/op.h"

enum {
    SHARED_COST = 600000, /* nanoseconds that are worth waking the crew for */
    LEAST_SHARED_OPS = 16,
    PIECES = 32,
};

/* What one member has found. */
struct needs {
    size_t scratch;
    uint64_t slowest;
};

struct preparing {
    struct render *render;
    struct box bounds;
    uint32_t first, end, piece;
    atomic_bool failed;
    struct needs needs[CREW_MAX];
};

static void needs_add(struct needs *needs, struct needs more)
{
    needs->scratch = more.scratch > needs->scratch ? more.scratch : needs->scratch;
    needs->slowest = more.slowest > needs->slowest ? more.slowest : needs->slowest;
}

static bool prepare_op(const struct preparing *work, struct op *op, struct arena *arena,
                       struct needs *needs, struct fault *fault)
{
    if (op->kind >= OP_LINE && op->kind != OP_FLOOD)
        return true;
    struct box box = op_box(op, work->bounds);
    if (box_is_empty(box))
        return true;
    if (op->kind == OP_FLOOD) {
        needs_add(needs, (struct needs){.scratch = flood_scratch(box)});
        return true;
    }
    struct prepared prepared;
    if (!shape_prepare(&op->shape, op->state->style, box, arena, &prepared, fault))
        return false;
    op->prepared = prepared.data;
    needs_add(needs, (struct needs){prepared.scratch, work->render->brake ? op_cost(op, box) : 0});
    return true;
}

static void prepare_piece(void *data, int member, uint32_t item)
{
    struct preparing *work = data;
    struct transaction *txn = work->render->txn;
    uint32_t first = work->first + item * work->piece;
    uint32_t end = work->end - first < work->piece ? work->end : first + work->piece;
    /* Copies, since the members' own share cache lines. */
    struct arena arena = txn->list->prepared[member];
    struct needs needs = work->needs[member];
    struct fault fault;
    for (uint32_t i = first; i < end && !work->failed && !render_is_stopped(work->render); i++) {
        struct op *op = &txn->list->ops[i];
        if (!prepare_op(work, op, &arena, &needs, &fault) && !atomic_exchange(&work->failed, true))
            txn->refusal = (struct refusal){fault, op->mark};
    }
    txn->list->prepared[member] = arena;
    work->needs[member] = needs;
}

static void prepare_run(struct preparing *work, const struct segment *segment)
{
    uint32_t count = segment->end - segment->first;
    if (!segment->prepares || count == 0)
        return;
    bool parallel = work->render->parallel && count >= LEAST_SHARED_OPS;
    work->first = segment->first;
    work->end = segment->end;
    work->piece = parallel ? (count + PIECES - 1) / PIECES : count;
    crew_run(work->render->crew, parallel, prepare_piece, work,
             (count + work->piece - 1) / work->piece);
}

static bool reserve_scratch(struct render *render, size_t scratch)
{
    struct transaction *txn = render->txn;
    int members = render->parallel ? render->crew->size : 1;
    for (int i = 0; i < members && scratch > WORKSPACE_SCRATCH; i++) {
        if (!budget_take(&txn->account->budget, scratch, &txn->refusal.fault))
            return false;
        render->charge += scratch;
        if (!workspace_reserve(&render->crew->members[i].workspace, scratch, &txn->refusal.fault))
            return false;
    }
    return true;
}

bool render_prepare(struct render *render)
{
    struct transaction *txn = render->txn;
    render->parallel = render->crew->wanted > 1 && (txn->cost > SHARED_COST || txn->heavy);
    if (render->parallel)
        crew_muster(render->crew);
    txn->list->prepared_count =
        max32(txn->list->prepared_count, render->parallel ? render->crew->size : 1);

    struct preparing work = {.render = render};
    for (const struct layer_update *update = txn->updates; update; update = update->next) {
        for (const struct render_target *target = update->targets; target; target = target->next) {
            work.bounds = target->bounds;
            for (const struct segment *segment = target->segments; segment;
                 segment = segment->next_on_target)
                prepare_run(&work, segment);
        }
    }
    for (int i = 1; i < render->crew->size; i++)
        needs_add(work.needs, work.needs[i]);
    render->slowest = work.needs->slowest;
    return !work.failed && !render_is_stopped(render) &&
           reserve_scratch(render, work.needs->scratch);
}

void render_finish(struct render *render)
{
    if (render->charge == 0)
        return;
    for (int i = 0; i < render->crew->size; i++)
        workspace_trim(&render->crew->members[i].workspace);
    budget_give(&render->txn->account->budget, render->charge);
}
