/* The last step of a transaction: puts the drawn frame in the scene. Nothing here can fail. */
#include "scene/commit/transaction.h"

#include "base/clock.h"
#include "scene/internal.h"
#include "scene/layers/motion.h"
#include "scene/layers/scrolled.h"
#include "scene/saved/saved.h"

enum {
    SHARED_AREA = 512 * 1024, /* pixels that are worth several threads */
};

struct write_back {
    const struct render_target *target;
    bool tags;
};

/* Only the footprint was staged, and a box of damage may reach outside it. */
static void copy_back(const struct render_target *target, struct box damaged, bool tags)
{
    for (int i = 0; i < target->footprint.count; i++) {
        struct box box = box_intersect(target->footprint.boxes[i], damaged);
        plane_copy(target->buffer->pixels, target->pixels, box);
        if (tags)
            plane_copy(target->buffer->ids, target->ids, box);
    }
}

static void write_back_row(void *data, int thread, uint32_t item)
{
    _Static_assert((int)SAVED_TILE_HEIGHT == DAMAGE_TILE, "no two rows share a checksum");
    (void)thread;
    const struct write_back *work = data;
    const struct render_target *target = work->target;
    const struct damage_walk row = damage_walk_row(&target->damage, target->damage.top + item);
    struct box box;
    for (struct damage_walk walk = row; target->staged && damage_next_box(&walk, &box);)
        copy_back(target, box, work->tags);
    int32_t summed = 0; /* the column up to which the checksums are right */
    for (struct damage_walk walk = row; target->buffer->saved && damage_next_box(&walk, &box);) {
        box.x0 = max32(box.x0, summed);
        saved_sum_pixels(target->buffer, box);
        if (work->tags)
            saved_sum_ids(target->buffer, box);
        summed = (box.x1 + SAVED_TILE_WIDTH - 1) / SAVED_TILE_WIDTH * SAVED_TILE_WIDTH;
    }
}

/* Copies staged pixels to the buffer and updates its checksums. Taking one row of tiles at a time
 * lets the sums read pixels that are still in the cache. */
static void write_back(struct renderer *renderer, const struct layer_update *update)
{
    const struct render_target *target = update->last_target;
    const struct damage *damage = &target->damage;
    if ((!target->staged && !target->buffer->saved) || damage_is_empty(damage))
        return;
    struct write_back work = {target, update->tags.counts};
    bool parallel = damage_estimate_area(damage) > SHARED_AREA;
    if (parallel)
        renderer_start_threads(renderer);
    thread_pool_run(&renderer->pool, parallel, write_back_row, &work, damage->bottom - damage->top);
}

static void apply_tags(const struct layer_update *update)
{
    struct tags *tags = &update->layer->tags;
    const struct tag_state *state = &update->tags;
    if (state->before) {
        /* Other frames may have changed tags elsewhere on the layer meanwhile. */
        for (uint32_t id = 1; id < state->capacity; id++)
            tags->counts[id] += state->counts[id] - state->before[id];
        tags->extent = box_intersect(box_union(tags->extent, state->extent),
                                     layer_buffer_box(update->layer->buffer));
    } else {
        tags->extent = state->extent;
    }
    for (const struct segment *segment = update->last_target->segments; segment;
         segment = segment->next_on_target)
        for (const struct tag_use *use = segment->tags; use; use = use->next)
            saved_write_name(update->layer, use->id);
}

static void apply_buffer(struct scene *scene, struct layer_update *update)
{
    struct layer *layer = update->layer;
    struct render_target *target = update->last_target;
    write_back(scene->renderer, update);
    if (target->has_new_buffer) {
        if (layer->buffer)
            saved_discard(scene, layer->buffer);
        layer_buffer_destroy(layer->buffer);
        layer->buffer = target->buffer;
    }
    if (update->tags.counts)
        apply_tags(update);
    else if (target->has_new_buffer)
        tags_finish(&layer->tags);
    if (target->has_new_buffer)
        saved_write_all(layer, target->inherited);
    target->has_new_buffer = false;
    saved_store(scene, layer->buffer);
}

/* Reports the damage of a frame that has only drawn on the layer. */
static void report_drawing(struct scene *scene, const struct layer_update *update,
                           struct region *damage)
{
    const struct layer_settings *settings = &update->layer->settings;
    const struct render_target *target = update->last_target;
    struct box shown = layer_shown(update->layer);
    if (box_is_empty(shown) || damage_is_empty(&target->damage))
        return;
    if (box_covers(shown, settings->box) && !settings_is_scrolled(settings)) {
        if (scene->listener.drawn)
            scene->listener.drawn(scene->listener.data, &target->damage,
                                  (struct point){shown.x0, shown.y0});
        return;
    }
    struct scrolled scrolled = scrolled_of(update->layer);
    if (!box_covers(scrolled_plain_box(&scrolled, shown), shown)) {
        scene_add_damage(scene, damage, shown);
        return;
    }
    for (int i = 0; i < target->footprint.count; i++) {
        struct box box =
            box_shift(target->footprint.boxes[i], scrolled.origin.x, scrolled.origin.y);
        scene_add_damage(scene, damage, box_intersect(box, shown));
    }
}

static void apply_update(struct transaction *txn, struct layer_update *update,
                         struct region *damage)
{
    struct scene *scene = txn->scene;
    struct layer *layer = update->layer;
    apply_buffer(scene, update);
    if (update->sets_opaque && !update->base)
        layer->opaque = update->opaque;
    if (update->creator) {
        *update->creator = (struct creator){layer->creators, txn->account};
        layer->creators = update->creator;
        update->creator = NULL;
    }
    if (update->created) {
        layer->age = scene->stack.last_age + update->creation_order;
        stack_add(&scene->stack, layer);
        update->created = false;
    }
    if (update->changed)
        motion_configure_layer(scene, layer, &update->settings, update->changed, txn->painter,
                               damage);
    else
        report_drawing(scene, update, damage);
    for (int kind = 0; kind < LAYER_MOTIONS; kind++) {
        update->motions[kind].painter = txn->painter;
        if (update->motions[kind].running)
            motion_start(scene, layer, kind, &update->motions[kind]);
    }
}

void transaction_begin_writing(struct transaction *txn)
{
    for (struct layer_update *update = txn->updates; update; update = update->next)
        if (update->old)
            saved_begin_change(update->old->buffer);
}

static void apply(struct transaction *txn, struct region *damage)
{
    struct scene *scene = txn->scene;
    for (struct layer_update *update = txn->updates; update; update = update->next)
        if (update->old && update->old != update->layer)
            motion_remove_layer(scene, update->old, damage);
    for (struct layer_update *update = txn->updates; update; update = update->next)
        if (update->exists)
            apply_update(txn, update, damage);
    scene->stack.last_age += txn->created_count;
    /* No saved layer is marked as whole until all are, so a crash cannot restore half a frame. */
    for (struct layer_update *update = txn->updates; update; update = update->next)
        if (update->exists)
            saved_end_change(update->layer);
}

void transaction_apply(struct transaction *txn, uint64_t start)
{
    struct scene *scene = txn->scene;
    struct region damage;
    damage.count = 0;
    apply(txn, &damage);
    struct scene_stats *stats = &scene->stats;
    stats->frames++;
    stats->background_frames += txn->heavy;
    stats->commands += txn->list->commands;
    stats->hidden += txn->hidden;
    stats->draw_time_last = clock_now() - start;
    stats->draw_time += stats->draw_time_last;
    if (stats->draw_time_last > stats->draw_time_max)
        stats->draw_time_max = stats->draw_time_last;
    threshold_adapt(&scene->threshold, txn->cost, stats->draw_time_last, txn->heavy);
    scene_report(scene, &damage);
}
