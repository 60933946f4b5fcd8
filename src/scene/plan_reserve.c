/* Gets a plan its layers, sheets and tags, and gives back what was not applied. */
#include "scene/plan.h"

#include "scene/internal.h"

#include <string.h>

enum {
    KEEP_BYTES = 128 * 1024
};

static struct account *account_for(struct plan *plan, const struct draft *draft)
{
    struct scene *scene = plan->scene;
    if (draft->settings.kept)
        return account_of_user(&scene->users, scene->config.memory, plan->user,
                               plan->account->budget.limit, &plan->refusal.fault);
    bool has_maker = !draft->created && !draft->old->settings.kept;
    return account_hold(has_maker ? draft->old->sheet->account : plan->account);
}

static bool reserve_sheet(struct plan *plan, const struct draft *draft, struct canvas *canvas)
{
    struct account *account = account_for(plan, draft);
    if (!account)
        return false;
    bool saved = draft->settings.kept && !canvas->next && scene_saves(plan->scene);
    canvas->sheet =
        sheet_create(canvas->bounds.x1, canvas->bounds.y1, saved, account, &plan->refusal.fault);
    account_release(account);
    return canvas->sheet != NULL;
}

static bool involves_tags(const struct draft *draft)
{
    struct box extent = draft->layer->tags.extent;
    for (const struct canvas *canvas = draft->canvases; canvas; canvas = canvas->next) {
        if (region_touches(&canvas->reach, extent))
            return true;
        for (const struct step *run = canvas->runs; run; run = run->next_run)
            if (run->tags)
                return true;
    }
    return false;
}

/* A running frame's names have no pixels on the layer yet. Any other id that it meets has some in
 * its reach, where nobody else draws. */
static void hold_running_names(const struct plan *plan, const struct draft *draft)
{
    for (int i = 0; i < QUEUE_RUNNERS; i++) {
        const struct plan *running = queue_running(&plan->scene->queue, i);
        const struct draft *other = running ? plan_namesake(running, draft) : NULL;
        if (!other || other->layer != draft->layer)
            continue;
        for (uint32_t id = 1; id < other->tags.capacity; id++)
            if (other->tags.asked[id])
                draft->layer->tags.slots[id].frame = plan->serial;
    }
}

static void note_asked(const struct draft *draft)
{
    memset(draft->tags.asked, 0, draft->tags.capacity * sizeof(bool));
    for (const struct canvas *canvas = draft->canvases; canvas; canvas = canvas->next)
        for (const struct step *run = canvas->runs; run; run = run->next_run)
            for (const struct tag_use *use = run->tags; use; use = use->next)
                draft->tags.asked[use->id] = true;
}

static bool intern_names(struct plan *plan, struct tags *tags, const struct canvas *canvas)
{
    for (const struct step *run = canvas->runs; run; run = run->next_run) {
        for (struct tag_use *use = run->tags; use; use = use->next) {
            plan->refusal.mark = use->mark;
            use->id = tags_intern(tags, use->name, plan->serial, &plan->refusal.fault);
            if (!use->id)
                return false;
        }
    }
    return true;
}

static bool reserve_tags(struct plan *plan, struct draft *draft)
{
    struct fault *fault = &plan->refusal.fault;
    struct tags *tags = &draft->layer->tags;
    if (!tags_reserve(tags, 1, draft->last_canvas->sheet->account, fault))
        return false;
    hold_running_names(plan, draft);
    for (struct canvas *canvas = draft->canvases; canvas; canvas = canvas->next)
        if (!sheet_allow_tags(canvas->sheet, fault) || !intern_names(plan, tags, canvas))
            return false;

    draft->tags = (struct tag_state){tags->counts, NULL, NULL, tags->capacity, tags->extent};
    if (!plan->heavy)
        return true;
    size_t bytes = tags->capacity * sizeof *tags->counts;
    uint32_t *copies = arena_alloc(&plan->arena, 2 * bytes + tags->capacity * sizeof(bool), fault);
    if (!copies)
        return false;
    draft->tags.counts = memcpy(copies, tags->counts, bytes);
    draft->tags.before = memcpy(copies + tags->capacity, tags->counts, bytes);
    draft->tags.asked = (bool *)(draft->tags.before + tags->capacity);
    note_asked(draft);
    return true;
}

static bool reserve_draft(struct plan *plan, struct draft *draft)
{
    plan->refusal.mark = draft->mark;
    if (draft->created) {
        draft->layer =
            layer_create(&plan->scene->stack, draft->name, plan->user, &plan->refusal.fault);
        if (!draft->layer)
            return false;
    }
    for (struct canvas *canvas = draft->canvases; canvas; canvas = canvas->next) {
        if (canvas->fresh && !reserve_sheet(plan, draft, canvas))
            return false;
        canvas->pixels = canvas->sheet->pixels;
        canvas->ids = canvas->sheet->ids;
    }
    return !involves_tags(draft) || reserve_tags(plan, draft);
}

bool plan_reserve(struct plan *plan)
{
    plan->serial = ++plan->scene->serial;
    for (struct draft *draft = plan->drafts; draft; draft = draft->next)
        if (draft->exists && !reserve_draft(plan, draft))
            return false;
    return true;
}

void plan_release(struct plan *plan)
{
    for (struct draft *draft = plan->drafts; draft; draft = draft->next) {
        for (struct canvas *canvas = draft->canvases; canvas; canvas = canvas->next)
            if (canvas->fresh)
                sheet_destroy(canvas->sheet);
        if (draft->created)
            layer_destroy(draft->layer);
        plan->buckets[draft->hash % PLAN_BUCKETS] = NULL;
    }
    plan->drafts = NULL;
    arena_reset(&plan->arena, KEEP_BYTES);
}
