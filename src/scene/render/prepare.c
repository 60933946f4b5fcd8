/* Does the part of drawing that can fail: flattening shapes, making masks and reserving scratch
 * memory. */
#include "scene/render/render.h"

#include "scene/record/op.h"
#include "scene/render/barrier.h"
#include "scene/render/clip_mask.h"
#include "scene/render/shadow_mask.h"

enum {
    SHARED_COST = 600000, /* nanoseconds that are worth several threads */
    LEAST_SHARED_OPS = 16,
    PIECES = 32,
    KEEP_PASSING = 1 << 20, /* bytes, from one mask to the next */
};

/* The most that any shape on one thread has needed. */
struct needs {
    size_t scratch, barrier_words;
    uint64_t slowest;
};

struct preparing {
    struct render *render;
    struct box bounds;
    uint32_t first, end, piece;
    _Atomic(struct clip_mask *) next_mask;
    atomic_bool failed;
    struct needs needs[THREAD_POOL_MAX];
};

static void needs_add(struct needs *needs, struct needs more)
{
    needs->scratch = more.scratch > needs->scratch ? more.scratch : needs->scratch;
    if (more.barrier_words > needs->barrier_words)
        needs->barrier_words = more.barrier_words;
    needs->slowest = more.slowest > needs->slowest ? more.slowest : needs->slowest;
}

static inline bool prepare_shape(struct op *op, struct box box, uint64_t cost, struct arena *arena,
                                 struct needs *needs, struct fault *fault)
{
    struct prepared prepared;
    if (!shape_prepare(&op->shape, op->state->style, box, arena, &prepared, fault))
        return false;
    op->prepared = prepared.data;
    needs_add(needs, (struct needs){.scratch = prepared.scratch, .slowest = cost});
    return true;
}

/* For an op that is not simple. */
__attribute__((noinline)) static bool prepare_effect(struct op *op, struct box bounds,
                                                     const struct preparer *preparer,
                                                     struct needs *needs, struct fault *fault)
{
    struct box box = op_box(op, bounds);
    if (box_is_empty(box))
        return true;
    if (op_drawn_kind(op) == OP_SHAPE)
        return prepare_shape(op, box,
                             preparer->render->cancel ? effect_cost(op, bounds, UINT64_MAX) : 0,
                             preparer->arena, needs, fault);
    if (op_is_barrier(op))
        needs_add(needs, (struct needs){.scratch = barrier_scratch(op, bounds),
                                        .barrier_words = barrier_words(op, bounds)});
    if (op_drawn_kind(op) != OP_SHADOW)
        return true;
    bool made = shadow_prepare(op->shadow, box, preparer, fault);
    arena_reset(preparer->passing, KEEP_PASSING);
    return made;
}

static bool prepare_op(const struct preparing *work, struct op *op, const struct preparer *preparer,
                       struct needs *needs, struct fault *fault)
{
    if (op->kind != OP_SHAPE)
        return op_is_simple(op) || prepare_effect(op, work->bounds, preparer, needs, fault);
    struct box box = op_box(op, work->bounds);
    return box_is_empty(box) || prepare_shape(op, box, work->render->cancel ? op_cost(op, box) : 0,
                                              preparer->arena, needs, fault);
}

static struct preparer preparer_for(const struct render *render, int thread, struct arena *arena,
                                    struct arena *passing)
{
    struct renderer *renderer = render->renderer;
    return (struct preparer){render, &renderer->workspaces[thread], renderer->strips[thread], arena,
                             passing};
}

static bool has_stopped(const struct preparing *work)
{
    return work->failed || render_is_cancelled(work->render);
}

static void refuse(struct preparing *work, const struct fault *fault, uint32_t mark)
{
    if (!atomic_exchange(&work->failed, true))
        work->render->txn->refusal = (struct refusal){*fault, mark};
}

static void prepare_piece(void *data, int thread, uint32_t item)
{
    struct preparing *work = data;
    struct transaction *txn = work->render->txn;
    uint32_t first = work->first + item * work->piece;
    uint32_t end = work->end - first < work->piece ? work->end : first + work->piece;
    /* Local copies, since the originals share cache lines with those of other threads. */
    struct arena arena = txn->list->prepared[thread], passing = {.budget = arena.budget};
    struct needs needs = work->needs[thread];
    struct preparer preparer = preparer_for(work->render, thread, &arena, &passing);
    struct fault fault;
    for (uint32_t i = first; i < end && !has_stopped(work); i++) {
        struct op *op = &txn->list->ops[i];
        if (!prepare_op(work, op, &preparer, &needs, &fault))
            refuse(work, &fault, op->state->mark);
    }
    arena_finish(&passing);
    txn->list->prepared[thread] = arena;
    work->needs[thread] = needs;
}

static struct clip_mask *take_mask(struct preparing *work)
{
    struct clip_mask *mask = work->next_mask;
    while (mask && !atomic_compare_exchange_weak(&work->next_mask, &mask, mask->next))
        continue;
    return mask;
}

static void prepare_masks(void *data, int thread, uint32_t item)
{
    (void)item;
    struct preparing *work = data;
    struct arena *shared = &work->render->txn->list->prepared[thread];
    struct arena arena = *shared, passing = {.budget = arena.budget};
    struct preparer preparer = preparer_for(work->render, thread, &arena, &passing);
    struct refusal refusal;
    for (struct clip_mask *mask, *before = NULL; !has_stopped(work) && (mask = take_mask(work));
         before = mask) {
        if (!clip_mask_prepare(mask, before, work->bounds, &preparer, &refusal))
            refuse(work, &refusal.fault, refusal.mark);
        arena_reset(&passing, KEEP_PASSING);
    }
    arena_finish(&passing);
    *shared = arena;
}

static void prepare_segment(struct preparing *work, const struct segment *segment)
{
    struct thread_pool *pool = &work->render->renderer->pool;
    if (segment->clips) {
        int threads = segment->clips->next ? work->render->threads : 1;
        work->next_mask = segment->clips;
        thread_pool_run(pool, threads > 1, prepare_masks, work, threads);
    }
    uint32_t count = segment->end - segment->first;
    if (!segment->prepares || count == 0)
        return;
    bool parallel = work->render->threads > 1 && count >= LEAST_SHARED_OPS;
    work->first = segment->first;
    work->end = segment->end;
    work->piece = parallel ? (count + PIECES - 1) / PIECES : count;
    thread_pool_run(pool, parallel, prepare_piece, work, (count + work->piece - 1) / work->piece);
}

static bool reserve_barrier_memory(struct render *render, size_t words)
{
    struct transaction *txn = render->txn;
    if (words == 0)
        return true;
    size_t bytes = words < SIZE_MAX / sizeof(uint32_t) ? words * sizeof(uint32_t) : SIZE_MAX;
    render->barrier_memory = arena_alloc(&txn->list->prepared[0], bytes, &txn->refusal.fault);
    return render->barrier_memory != NULL;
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
    return !has_stopped(&work) && reserve_scratch(render, work.needs->scratch) &&
           reserve_barrier_memory(render, work.needs->barrier_words);
}

void render_finish(struct render *render)
{
    if (render->charge == 0)
        return;
    for (int i = 0; i < render->threads; i++)
        workspace_trim(&render->renderer->workspaces[i]);
    budget_give(&render->txn->account->budget, render->charge);
}
