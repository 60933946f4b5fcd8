/* Plays a frame's layer changes on drafts of the layers. */
#include "scene/plan.h"

#include "scene/hash.h"
#include "scene/internal.h"

#include <string.h>

enum {
    /* These bound the time that a frame takes on the event loop. */
    DRAFTS_MAX = 2 * SCENE_LAYERS_MAX,
    SHEETS_MAX = 2 * SCENE_LAYERS_MAX,
};

static struct canvas *add_canvas(struct plan *plan, struct draft *draft, struct box bounds)
{
    struct canvas *canvas = arena_alloc(&plan->arena, sizeof *canvas, &plan->refusal.fault);
    if (!canvas)
        return NULL;
    memset(canvas, 0, offsetof(struct canvas, reach));
    canvas->reach.count = canvas->damage.count = 0;
    canvas->bounds = bounds;
    if (draft->last_canvas)
        canvas->inherited = box_intersect(bounds, draft->last_canvas->bounds);
    *(draft->last_canvas ? &draft->last_canvas->next : &draft->canvases) = canvas;
    draft->last_canvas = canvas;
    return canvas;
}

static bool start_from(struct plan *plan, struct draft *draft, struct layer *layer)
{
    draft->base = layer == plan->scene->stack.layers[0];
    if (!draft->base && layer->owner != plan->user)
        return fault_set(&plan->refusal.fault, FAULT_DENIED,
                         "layer \"%s\" belongs to another user (uid %u)", layer->name,
                         (unsigned)layer->owner);
    draft->old = draft->layer = layer;
    draft->exists = true;
    draft->settings = layer->settings;
    struct canvas *canvas = add_canvas(plan, draft, layer_bounds(layer));
    if (canvas)
        canvas->sheet = layer->sheet;
    return canvas != NULL;
}

static struct draft *find_draft(const struct plan *plan, const char *name, uint32_t hash)
{
    struct draft *draft = plan->buckets[hash % PLAN_BUCKETS];
    while (draft && (draft->hash != hash || strcmp(draft->name, name) != 0))
        draft = draft->next_in_bucket;
    return draft;
}

static struct draft *draft_for(struct plan *plan, const struct step *step)
{
    struct scene *scene = plan->scene;
    const char *name = step->change.name;
    uint32_t hash = hash_name(name, scene->stack.key);
    struct draft *draft = find_draft(plan, name, hash);
    if (draft)
        return draft;

    if (++plan->draft_count > DRAFTS_MAX) {
        fault_set(&plan->refusal.fault, FAULT_LIMIT, "a frame may name at most %d layers",
                  DRAFTS_MAX);
        return NULL;
    }
    draft = arena_alloc(&plan->arena, sizeof *draft, &plan->refusal.fault);
    if (!draft)
        return NULL;
    struct draft **bucket = &plan->buckets[hash % PLAN_BUCKETS];
    *draft = (struct draft){
        .next = plan->drafts,
        .next_in_bucket = *bucket,
        .name = name,
        .hash = hash,
        .mark = step->mark,
    };
    plan->drafts = *bucket = draft;
    struct layer *layer = stack_find(&scene->stack, name);
    return !layer || start_from(plan, draft, layer) ? draft : NULL;
}

/* Gives the layer a new sheet of its present size. */
static bool rebuild(struct plan *plan, struct draft *draft)
{
    struct box box = draft->settings.box, bounds = box_shift(box, -box.x0, -box.y0);
    struct canvas *canvas = draft->last_canvas;
    draft->rebuilt = true;
    draft->mark = plan->refusal.mark;
    if (canvas && canvas->fresh && !canvas->runs) {
        canvas->bounds = bounds;
        canvas->inherited = box_intersect(canvas->inherited, bounds);
        return true;
    }
    if (++plan->sheets > SHEETS_MAX)
        return fault_set(&plan->refusal.fault, FAULT_LIMIT,
                         "a frame may create or resize layers at most %d times", SHEETS_MAX);
    canvas = add_canvas(plan, draft, bounds);
    if (canvas)
        canvas->fresh = true;
    return canvas != NULL;
}

static bool create(struct plan *plan, struct draft *draft, struct box box)
{
    if (!draft->exists) {
        draft->exists = draft->created = true;
        draft->birth = ++plan->births;
        draft->settings = (struct layer_settings){
            .box = box_is_empty(box) ? scene_box(plan->scene) : box,
            .z = 1,
            .opacity = 255,
            .visible = true,
        };
        return rebuild(plan, draft);
    }
    struct box before = draft->settings.box;
    draft->settings.box = box;
    return (box.x1 - box.x0 == before.x1 - before.x0 && box.y1 - box.y0 == before.y1 - before.y0) ||
           rebuild(plan, draft);
}

static bool changes_nothing(const struct layer_settings *now, const struct layer_change *change)
{
    switch (change->kind) {
    case LAYER_CREATE:
        return box_is_empty(change->box) || memcmp(&change->box, &now->box, sizeof now->box) == 0;
    case LAYER_MOVE:
        return change->box.x0 == now->box.x0 && change->box.y0 == now->box.y0;
    case LAYER_Z:
        return change->value == now->z;
    case LAYER_OPACITY:
        return change->value == now->opacity;
    case LAYER_VISIBLE:
        return (change->value != 0) == now->visible;
    case LAYER_KEEP:
        return (change->value != 0) == now->kept;
    default:
        return false;
    }
}

static bool refuse_for_base(enum layer_change_kind kind, struct fault *fault)
{
    static const char *const deeds[] = {
        [LAYER_CREATE] = "moved or resized", [LAYER_MOVE] = "moved",
        [LAYER_Z] = "raised or lowered",     [LAYER_OPACITY] = "made translucent",
        [LAYER_VISIBLE] = "hidden",          [LAYER_KEEP] = "tied to a client",
        [LAYER_REMOVE] = "removed",
    };
    return fault_set(fault, FAULT_INVALID, "the base layer cannot be %s", deeds[kind]);
}

static bool change_layer(struct plan *plan, struct draft *draft, const struct layer_change *change)
{
    struct layer_settings *settings = &draft->settings;
    if (draft->exists && changes_nothing(settings, change))
        return true;
    if (draft->base)
        return refuse_for_base(change->kind, &plan->refusal.fault);
    draft->adjusted = true;
    switch (change->kind) {
    case LAYER_CREATE:
        return create(plan, draft, change->box);
    case LAYER_MOVE:
        settings->box = box_shift(settings->box, change->box.x0 - settings->box.x0,
                                  change->box.y0 - settings->box.y0);
        break;
    case LAYER_Z:
        settings->z = change->value;
        break;
    case LAYER_OPACITY:
        settings->opacity = (uint8_t)change->value;
        break;
    case LAYER_VISIBLE:
        settings->visible = change->value != 0;
        break;
    case LAYER_KEEP:
        /* Kept layers are in other memory, and are charged to another account. */
        settings->kept = change->value != 0;
        return rebuild(plan, draft);
    case LAYER_REMOVE:
        draft->exists = draft->created = false;
        draft->rebuilt = true;
        draft->layer = NULL;
        draft->canvases = draft->last_canvas = NULL;
        break;
    }
    return true;
}

static bool play(struct plan *plan)
{
    for (struct step *step = plan->frame->steps; step; step = step->next) {
        plan->refusal.mark = step->mark;
        struct draft *draft = draft_for(plan, step);
        if (!draft)
            return false;
        if (!draft->exists && (step->draws || step->change.kind != LAYER_CREATE))
            return fault_set(&plan->refusal.fault, FAULT_NOT_FOUND, "there is no layer \"%s\"",
                             draft->name);
        if (step->draws) {
            struct canvas *canvas = draft->last_canvas;
            step->next_run = NULL;
            *(canvas->last_run ? &canvas->last_run->next_run : &canvas->runs) = step;
            canvas->last_run = step;
        } else if (!change_layer(plan, draft, &step->change)) {
            return false;
        }
    }
    return true;
}

bool plan_survey(struct plan *plan)
{
    plan->cost = plan->hidden = 0;
    plan->draft_count = plan->births = plan->sheets = 0;
    plan->more_layers = 0;
    bool played = play(plan);
    for (struct draft *draft = plan->drafts; draft; draft = draft->next) {
        plan->more_layers += draft->exists - (draft->old != NULL);
        for (struct canvas *canvas = draft->canvases; played && canvas; canvas = canvas->next)
            plan_measure(plan, draft, canvas);
    }
    plan->heavy = plan->cost > plan->scene->pace.heavy_cost;
    return played && plan_fits(plan);
}

bool plan_fits(struct plan *plan)
{
    if (stack_has_room(&plan->scene->stack, plan->user, plan->more_layers, &plan->refusal.fault))
        return true;
    for (const struct draft *draft = plan->drafts; draft; draft = draft->next)
        if (draft->created && draft->birth == plan->births)
            plan->refusal.mark = draft->mark;
    return false;
}

static bool drafts_conflict(const struct draft *a, const struct draft *b, uint64_t *work)
{
    if (a->rebuilt || b->rebuilt || (a->adjusted && b->adjusted))
        return true;
    const struct region *reach = &a->canvases->reach;
    *work += (uint64_t)reach->count * b->canvases->reach.count / 16; /* boxes are in the cache */
    for (int i = 0; i < reach->count; i++)
        if (region_touches(&b->canvases->reach, reach->boxes[i]))
            return true;
    return false;
}

const struct draft *plan_namesake(const struct plan *plan, const struct draft *draft)
{
    return find_draft(plan, draft->name, draft->hash);
}

bool plan_conflicts(const struct plan *a, const struct plan *b, uint64_t *work)
{
    const struct plan *fewer = a->draft_count < b->draft_count ? a : b, *more = fewer == a ? b : a;
    for (const struct draft *one = fewer->drafts; one; one = one->next) {
        const struct draft *other = plan_namesake(more, one);
        *work += 1 + more->draft_count / PLAN_BUCKETS;
        if (other && drafts_conflict(one, other, work))
            return true;
    }
    return false;
}

bool plan_uses(const struct plan *plan, const struct layer *layer)
{
    for (const struct draft *draft = plan->drafts; draft; draft = draft->next)
        if (draft->old == layer)
            return true;
    return false;
}
