#include "scene/render.h"

#include "scene/op.h"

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
    if (!shape_prepare(&op->shape, op->look->style, box, arena, &prepared, fault))
        return false;
    op->prepared = prepared.data;
    needs_add(needs, (struct needs){prepared.scratch, work->render->brake ? op_cost(op, box) : 0});
    return true;
}

static void prepare_piece(void *data, int member, uint32_t item)
{
    struct preparing *work = data;
    struct plan *plan = work->render->plan;
    uint32_t first = work->first + item * work->piece;
    uint32_t end = work->end - first < work->piece ? work->end : first + work->piece;
    /* Copies, since the members' own share cache lines. */
    struct arena arena = plan->frame->prepared[member];
    struct needs needs = work->needs[member];
    struct fault fault;
    for (uint32_t i = first; i < end && !work->failed && !render_is_stopped(work->render); i++) {
        struct op *op = &plan->frame->ops[i];
        if (!prepare_op(work, op, &arena, &needs, &fault) && !atomic_exchange(&work->failed, true))
            plan->refusal = (struct refusal){fault, op->mark};
    }
    plan->frame->prepared[member] = arena;
    work->needs[member] = needs;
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
    budget_give(&render->plan->account->budget, render->charge);
}
