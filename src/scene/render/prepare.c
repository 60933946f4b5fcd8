/* Does the part of drawing that can fail: flattening shapes and reserving scratch memory. */
#include "scene/render/render.h"

#include "scene/record/op.h"

enum {
    SHARED_COST = 600000, /* nanoseconds that are worth several threads */
    LEAST_SHARED_OPS = 16,
    PIECES = 32,
};

/* The most that any shape on one thread has needed. */
struct needs {
    size_t scratch;
    uint64_t slowest;
};

struct preparing {
    struct render *render;
    struct box bounds;
    uint32_t first, end, piece;
    atomic_bool failed;
    struct needs needs[THREAD_POOL_MAX];
};

static void needs_add(struct needs *needs, struct needs more)
{
    needs->scratch = more.scratch > needs->scratch ? more.scratch : needs->scratch;
    needs->slowest = more.slowest > needs->slowest ? more.slowest : needs->slowest;
}

static bool prepare_op(const struct preparing *work, struct op *op, struct arena *arena,
                       struct needs *needs, struct fault *fault)
{
    if (op->kind != OP_SHAPE && op->kind != OP_FLOOD)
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
    needs_add(needs, (struct needs){prepared.scratch, work->render->cancel ? op_cost(op, box) : 0});
    return true;
}

static void prepare_piece(void *data, int thread, uint32_t item)
{
    struct preparing *work = data;
    struct transaction *txn = work->render->txn;
    uint32_t first = work->first + item * work->piece;
    uint32_t end = work->end - first < work->piece ? work->end : first + work->piece;
    /* Local copies, since the originals share cache lines with those of other threads. */
    struct arena arena = txn->list->prepared[thread];
    struct needs needs = work->needs[thread];
    struct fault fault;
    for (uint32_t i = first; i < end && !work->failed && !render_is_cancelled(work->render); i++) {
        struct op *op = &txn->list->ops[i];
        if (!prepare_op(work, op, &arena, &needs, &fault) && !atomic_exchange(&work->failed, true))
            txn->refusal = (struct refusal){fault, op->state->mark};
    }
    txn->list->prepared[thread] = arena;
    work->needs[thread] = needs;
}

static void prepare_segment(struct preparing *work, const struct segment *segment)
{
    uint32_t count = segment->end - segment->first;
    if (!segment->prepares || count == 0)
        return;
    bool parallel = work->render->threads > 1 && count >= LEAST_SHARED_OPS;
    work->first = segment->first;
    work->end = segment->end;
    work->piece = parallel ? (count + PIECES - 1) / PIECES : count;
    thread_pool_run(&work->render->renderer->pool, parallel, prepare_piece, work,
                    (count + work->piece - 1) / work->piece);
}

static bool reserve_scratch(struct render *render, size_t scratch)
{
    struct transaction *txn = render->txn;
    for (int i = 0; i < render->threads && scratch > WORKSPACE_SCRATCH; i++) {
        if (!budget_take(&txn->account->budget, scratch, &txn->refusal.fault))
            return false;
        render->charge += scratch;
        if (!workspace_reserve(&render->renderer->workspaces[i], scratch, &txn->refusal.fault))
            return false;
    }
    return true;
}

bool render_prepare(struct render *render)
{
    struct transaction *txn = render->txn;
    render->threads = 1;
    if (txn->cost > SHARED_COST || txn->heavy) {
        renderer_start_threads(render->renderer);
        render->threads = render->renderer->pool.size;
    }
    txn->list->prepared_count = max32(txn->list->prepared_count, render->threads);

    struct preparing work = {.render = render};
    for (const struct layer_update *update = txn->updates; update; update = update->next) {
        for (const struct render_target *target = update->targets; target; target = target->next) {
            work.bounds = target->bounds;
            for (const struct segment *segment = target->segments; segment;
                 segment = segment->next_on_target)
                prepare_segment(&work, segment);
        }
    }
    for (int i = 1; i < render->threads; i++)
        needs_add(work.needs, work.needs[i]);
    render->slowest = work.needs->slowest;
    return !work.failed && !render_is_cancelled(render) &&
           reserve_scratch(render, work.needs->scratch);
}

void render_finish(struct render *render)
{
    if (render->charge == 0)
        return;
    for (int i = 0; i < render->threads; i++)
        workspace_trim(&render->renderer->workspaces[i]);
    budget_give(&render->txn->account->budget, render->charge);
}
