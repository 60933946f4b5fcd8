#include "scene/render.h"

#include "scene/op.h"

enum {
    SHARED_COST = 400000, /* nanoseconds that are worth waking the crew for */
    LEAST_SHARED_OPS = 16,
    PIECES = 32,
};

struct preparing {
    struct render *render;
    struct box bounds;
    uint32_t first, end, piece;
    atomic_bool failed;
    atomic_size_t scratch;
};

static bool prepare_op(struct op *op, struct box bounds, struct arena *arena, size_t *scratch,
                       struct fault *fault)
{
    if (op->kind >= OP_LINE && op->kind != OP_FLOOD)
        return true;
    struct box box = op_box(op, bounds);
    if (box_is_empty(box))
        return true;
    struct prepared prepared = {0};
    if (op->kind == OP_FLOOD)
        prepared.scratch = flood_scratch(box);
    else if (!shape_prepare(&op->shape, op->look->style, box, arena, &prepared, fault))
        return false;
    op->prepared = prepared.data;
    if (prepared.scratch > *scratch)
        *scratch = prepared.scratch;
    return true;
}

static void prepare_piece(void *data, int member, uint32_t item)
{
    struct preparing *work = data;
    struct plan *plan = work->render->plan;
    uint32_t first = work->first + item * work->piece;
    uint32_t end = work->end - first < work->piece ? work->end : first + work->piece;
    /* A copy, since the members' arenas share cache lines. */
    struct arena arena = plan->frame->prepared[member];
    struct fault fault;
    size_t scratch = 0;
    for (uint32_t i = first; i < end && !work->failed && !render_is_stopped(work->render); i++) {
        struct op *op = &plan->frame->ops[i];
        if (!prepare_op(op, work->bounds, &arena, &scratch, &fault) &&
            !atomic_exchange(&work->failed, true))
            plan->refusal = (struct refusal){fault, op->mark};
    }
    plan->frame->prepared[member] = arena;
    size_t most = work->scratch;
    while (scratch > most && !atomic_compare_exchange_weak(&work->scratch, &most, scratch))
        continue;
}

static void prepare_run(struct preparing *work, const struct step *run)
{
    uint32_t count = run->end - run->first;
    if (!run->prepares || count == 0)
        return;
    bool together = work->render->together && count >= LEAST_SHARED_OPS;
    work->first = run->first;
    work->end = run->end;
    work->piece = together ? (count + PIECES - 1) / PIECES : count;
    crew_run(work->render->crew, together, prepare_piece, work,
             (count + work->piece - 1) / work->piece);
}

static bool reserve_scratch(struct render *render, size_t scratch)
{
    struct plan *plan = render->plan;
    int members = render->together ? render->crew->size : 1;
    for (int i = 0; i < members && scratch > WORKSPACE_SCRATCH; i++) {
        if (!budget_take(&plan->account->budget, scratch, &plan->refusal.fault))
            return false;
        render->charge += scratch;
        if (!workspace_reserve(&render->crew->members[i].workspace, scratch, &plan->refusal.fault))
            return false;
    }
    return true;
}

bool render_prepare(struct render *render)
{
    struct plan *plan = render->plan;
    render->together = render->crew->wanted > 1 && (plan->cost > SHARED_COST || plan->heavy);
    if (render->together)
        crew_muster(render->crew);
    plan->frame->prepared_count =
        max32(plan->frame->prepared_count, render->together ? render->crew->size : 1);

    struct preparing work = {.render = render};
    for (const struct draft *draft = plan->drafts; draft; draft = draft->next) {
        for (const struct canvas *canvas = draft->canvases; canvas; canvas = canvas->next) {
            work.bounds = canvas->bounds;
            for (const struct step *run = canvas->runs; run; run = run->next_run)
                prepare_run(&work, run);
        }
    }
    return !work.failed && !render_is_stopped(render) && reserve_scratch(render, work.scratch);
}

void render_finish(struct render *render)
{
    if (render->charge == 0)
        return;
    for (int i = 0; i < render->crew->size; i++)
        workspace_trim(&render->crew->members[i].workspace);
    budget_give(&render->plan->account->budget, render->charge);
}
