/* Makes a drawn frame the scene's. Once a frame is prepared, nothing can fail. */
#include "scene/plan.h"

#include "base/clock.h"
#include "scene/internal.h"
#include "scene/saved.h"

enum {
    STRIPE_ROWS = 2 * SHEET_TILE_HEIGHT,
    SHARED_AREA = 512 * 1024, /* pixels that are worth waking the crew for */
};

struct settling {
    const struct canvas *canvas;
    bool tags;
    int32_t top;
};

/* Damage that floods added may have been joined into boxes that pass the reach. */
static void copy_back(const struct canvas *canvas, struct box damaged, bool tags)
{
    for (int i = 0; i < canvas->reach.count && !box_is_empty(damaged); i++) {
        struct box box = box_intersect(canvas->reach.boxes[i], damaged);
        plane_copy(canvas->sheet->pixels, canvas->pixels, box);
        if (tags)
            plane_copy(canvas->sheet->ids, canvas->ids, box);
    }
}

static void settle_stripe(void *data, int member, uint32_t item)
{
    (void)member;
    const struct settling *settling = data;
    const struct canvas *canvas = settling->canvas;
    struct sheet *sheet = canvas->sheet;
    struct box stripe =
        box_at(0, settling->top + (int32_t)item * STRIPE_ROWS, sheet->width, STRIPE_ROWS);
    for (int i = 0; i < canvas->damage.count; i++) {
        struct box box = box_intersect(canvas->damage.boxes[i], stripe);
        if (canvas->shadowed)
            copy_back(canvas, box, settling->tags);
        saved_sum_pixels(sheet, box);
        if (settling->tags)
            saved_sum_ids(sheet, box);
    }
}

/* Brings the sheet and its checksums up to date, a stripe at a time while that is in the cache. */
static void settle(struct crew *crew, const struct draft *draft)
{
    const struct canvas *canvas = draft->last_canvas;
    if (!canvas->shadowed && !canvas->sheet->saved)
        return;
    struct box bounds = region_bounds(&canvas->damage);
    struct settling settling = {canvas, draft->tags.counts, bounds.y0 / STRIPE_ROWS * STRIPE_ROWS};
    bool together = region_area(&canvas->damage) > SHARED_AREA;
    if (together)
        crew_muster(crew);
    crew_run(crew, together, settle_stripe, &settling,
             (bounds.y1 - settling.top + STRIPE_ROWS - 1) / STRIPE_ROWS);
}

static void apply_tags(const struct draft *draft)
{
    struct tags *tags = &draft->layer->tags;
    const struct tag_state *state = &draft->tags;
    if (state->before) {
        /* Other frames may have changed tags elsewhere on the layer meanwhile. */
        for (uint32_t id = 1; id < state->capacity; id++)
            tags->counts[id] += state->counts[id] - state->before[id];
        tags->extent =
            box_intersect(box_union(tags->extent, state->extent), sheet_box(draft->layer->sheet));
    } else {
        tags->extent = state->extent;
    }
    for (const struct step *run = draft->last_canvas->runs; run; run = run->next_run)
        for (const struct tag_use *use = run->tags; use; use = use->next)
            saved_write_name(draft->layer, use->id);
}

static void apply_sheet(struct scene *scene, struct draft *draft)
{
    struct layer *layer = draft->layer;
    struct canvas *canvas = draft->last_canvas;
    settle(&scene->crew, draft);
    if (canvas->fresh) {
        if (layer->sheet)
            saved_withdraw(scene, layer->sheet);
        sheet_destroy(layer->sheet);
        layer->sheet = canvas->sheet;
    }
    if (draft->tags.counts)
        apply_tags(draft);
    else if (canvas->fresh)
        tags_finish(&layer->tags);
    if (canvas->fresh)
        saved_write_all(layer, canvas->inherited);
    canvas->fresh = false;
    saved_hand_over(scene, layer->sheet);
}

static void apply_draft(struct plan *plan, struct draft *draft, struct region *damage)
{
    struct scene *scene = plan->scene;
    struct layer *layer = draft->layer;
    apply_sheet(scene, draft);
    if (draft->cover != COVER_SAME && !draft->base)
        layer->opaque = draft->cover == COVER_OPAQUE;
    if (draft->created) {
        layer->age = scene->stack.last_age + draft->birth;
        stack_add(&scene->stack, layer);
        draft->created = false;
    }
    if (draft->adjusted) {
        scene_add_damage(scene, damage, layer_shown(layer));
        layer->settings = draft->settings;
        scene_add_damage(scene, damage, layer_shown(layer));
        return;
    }
    struct box shown = layer_shown(layer);
    const struct region *drawn = &draft->last_canvas->damage;
    for (int i = 0; i < drawn->count && !box_is_empty(shown); i++)
        scene_add_damage(scene, damage, box_shift(drawn->boxes[i], shown.x0, shown.y0));
}

void plan_open(struct plan *plan)
{
    for (struct draft *draft = plan->drafts; draft; draft = draft->next)
        if (draft->old)
            saved_open(draft->old->sheet);
}

/* Every saved layer that the frame touches stays open until all of them are done. */
static void apply(struct plan *plan, struct region *damage)
{
    struct scene *scene = plan->scene;
    bool adjusted = false;
    for (struct draft *draft = plan->drafts; draft; draft = draft->next)
        if (draft->old && draft->old != draft->layer)
            scene_remove_layer(scene, draft->old, damage);
    for (struct draft *draft = plan->drafts; draft; draft = draft->next) {
        if (draft->exists)
            apply_draft(plan, draft, damage);
        adjusted |= draft->adjusted;
    }
    scene->stack.last_age += plan->births;
    if (adjusted)
        stack_sort(&scene->stack);
    for (struct draft *draft = plan->drafts; draft; draft = draft->next)
        if (draft->exists)
            saved_close(draft->layer);
}

void plan_publish(struct plan *plan, uint64_t start)
{
    struct scene *scene = plan->scene;
    struct region damage;
    damage.count = 0;
    apply(plan, &damage);
    struct scene_stats *stats = &scene->stats;
    stats->frames++;
    stats->background_frames += plan->heavy;
    stats->commands += plan->frame->commands;
    stats->hidden += plan->hidden;
    stats->draw_time_last = clock_now() - start;
    stats->draw_time += stats->draw_time_last;
    if (stats->draw_time_last > stats->draw_time_max)
        stats->draw_time_max = stats->draw_time_last;
    pace_note(&scene->pace, plan->cost, stats->draw_time_last, plan->heavy);
    scene_report(scene, &damage);
}

bool plan_run(struct plan *plan, uint64_t start)
{
    struct render render = scene_render(plan->scene, plan, &plan->scene->crew);
    bool prepared = render_prepare(&render);
    if (prepared) {
        plan_open(plan);
        render_draw(&render);
    }
    render_finish(&render);
    if (prepared)
        plan_publish(plan, start);
    return prepared;
}
