/* The first step of a transaction: runs through the frame's layer changes without touching the
 * layers, and sorts its ops by the target that they draw on. */
#include "scene/commit/transaction.h"

#include "base/hash.h"
#include "scene/internal.h"

#include <string.h>

enum {
    /* These bound the time that a frame takes on the event loop. */
    UPDATES_MAX = 2 * SCENE_LAYERS_MAX,
    BUFFERS_MAX = 2 * SCENE_LAYERS_MAX,
};

static struct render_target *add_target(struct transaction *txn, struct layer_update *update,
                                        struct box bounds)
{
    struct render_target *target = arena_alloc(&txn->arena, sizeof *target, &txn->refusal.fault);
    if (!target)
        return NULL;
    memset(target, 0, offsetof(struct render_target, footprint));
    target->footprint.count = 0;
    target->bounds = bounds;
    if (update->last_target)
        target->inherited = box_intersect(bounds, update->last_target->bounds);
    *(update->last_target ? &update->last_target->next : &update->targets) = target;
    update->last_target = target;
    return target;
}

static bool start_from(struct transaction *txn, struct layer_update *update, struct layer *layer)
{
    update->base = layer == txn->scene->stack.layers[0];
    if (!update->base && layer->owner != txn->user)
        return fault_set(&txn->refusal.fault, FAULT_DENIED,
                         "layer \"%s\" belongs to another user (uid %u)", layer->name,
                         (unsigned)layer->owner);
    update->old = update->layer = layer;
    update->exists = true;
    update->settings = layer->settings;
    struct render_target *target = add_target(txn, update, layer_bounds(layer));
    if (target)
        target->buffer = layer->buffer;
    return target != NULL;
}

static struct layer_update *find_update(const struct transaction *txn, const char *name,
                                        uint32_t hash)
{
    struct layer_update *update = txn->buckets[hash % TRANSACTION_BUCKETS];
    while (update && (update->hash != hash || strcmp(update->name, name) != 0))
        update = update->next_in_bucket;
    return update;
}

static struct layer_update *update_for(struct transaction *txn, const struct segment *segment)
{
    struct scene *scene = txn->scene;
    const char *name = segment->change.name;
    uint32_t hash = hash_name(name, scene->stack.key);
    struct layer_update *update = find_update(txn, name, hash);
    if (update)
        return update;

    if (++txn->update_count > UPDATES_MAX) {
        fault_set(&txn->refusal.fault, FAULT_LIMIT, "a frame may name at most %d layers",
                  UPDATES_MAX);
        return NULL;
    }
    update = arena_alloc(&txn->arena, sizeof *update, &txn->refusal.fault);
    if (!update)
        return NULL;
    struct layer_update **bucket = &txn->buckets[hash % TRANSACTION_BUCKETS];
    *update = (struct layer_update){
        .next = txn->updates,
        .next_in_bucket = *bucket,
        .name = name,
        .hash = hash,
        .mark = segment->mark,
    };
    txn->updates = *bucket = update;
    struct layer *layer = stack_find(&scene->stack, name, txn->splash);
    return !layer || start_from(txn, update, layer) ? update : NULL;
}

/* Gives the layer a new buffer of its present size. */
static bool rebuild(struct transaction *txn, struct layer_update *update)
{
    struct box box = update->settings.box, bounds = box_shift(box, -box.x0, -box.y0);
    struct render_target *target = update->last_target;
    update->rebuilt = true;
    update->mark = txn->refusal.mark;
    if (target && target->has_new_buffer && !target->segments) {
        target->bounds = bounds;
        target->inherited = box_intersect(target->inherited, bounds);
        return true;
    }
    if (++txn->buffer_count > BUFFERS_MAX)
        return fault_set(&txn->refusal.fault, FAULT_LIMIT,
                         "a frame may create or resize layers at most %d times", BUFFERS_MAX);
    target = add_target(txn, update, bounds);
    if (target)
        target->has_new_buffer = true;
    return target != NULL;
}

static bool create(struct transaction *txn, struct layer_update *update, struct box box)
{
    if (!update->exists) {
        update->exists = update->created = true;
        update->creation_order = ++txn->created_count;
        update->settings = (struct layer_settings){
            .box = box_is_empty(box) ? scene_box(txn->scene) : box,
            .z = 1,
            .opacity = 255,
            .visible = true,
        };
        return rebuild(txn, update);
    }
    struct box before = update->settings.box;
    update->settings.box = box;
    return (box.x1 - box.x0 == before.x1 - before.x0 && box.y1 - box.y0 == before.y1 - before.y0) ||
           rebuild(txn, update);
}

static bool change_layer(struct transaction *txn, struct layer_update *update,
                         const struct layer_change *change)
{
    update->claimed |= change->kind == LAYER_CREATE && !update->base;
    if (update->exists && layer_change_is_idle(update, change))
        return true;
    if (!layer_change_check(update, change, &txn->refusal.fault))
        return false;
    layer_change_follow(update, change);
    if (change->kind == LAYER_CREATE)
        return create(txn, update, change->box);
    if (change->kind == LAYER_KEEP) {
        /* A kept layer lives in a memfd and is charged to another account, so it needs a new
         * buffer. */
        update->claimed |= !update->settings.kept;
        return rebuild(txn, update);
    }
    if (change->kind == LAYER_REMOVE) {
        update->exists = update->created = false;
        update->rebuilt = true;
        update->layer = NULL;
        update->targets = update->last_target = NULL;
    }
    return true;
}

static bool follow_segments(struct transaction *txn)
{
    for (struct segment *segment = txn->list->segments; segment; segment = segment->next) {
        txn->refusal.mark = segment->mark;
        struct layer_update *update = update_for(txn, segment);
        if (!update)
            return false;
        if (!update->exists && (segment->draws || segment->change.kind != LAYER_CREATE))
            return fault_set(&txn->refusal.fault, FAULT_NOT_FOUND, "there is no layer \"%s\"",
                             update->name);
        if (segment->draws) {
            struct render_target *target = update->last_target;
            segment->next_on_target = NULL;
            *(target->last_segment ? &target->last_segment->next_on_target : &target->segments) =
                segment;
            target->last_segment = segment;
        } else if (!change_layer(txn, update, &segment->change)) {
            return false;
        }
    }
    return true;
}

bool transaction_check(struct transaction *txn)
{
    txn->cost = txn->hidden = 0;
    txn->update_count = txn->created_count = txn->buffer_count = 0;
    txn->more_layers = 0;
    bool valid = follow_segments(txn);
    for (struct layer_update *update = txn->updates; update; update = update->next) {
        txn->more_layers += update->exists - (update->old != NULL);
        for (struct render_target *target = update->targets; valid && target; target = target->next)
            transaction_measure(txn, update, target);
    }
    txn->heavy = txn->cost > txn->scene->threshold.heavy_cost;
    return valid && transaction_fits(txn);
}

bool transaction_fits(struct transaction *txn)
{
    if (stack_has_room(&txn->scene->stack, txn->user, txn->more_layers, &txn->refusal.fault))
        return true;
    for (const struct layer_update *update = txn->updates; update; update = update->next)
        if (update->created && update->creation_order == txn->created_count)
            txn->refusal.mark = update->mark;
    return false;
}

const struct layer_update *transaction_find(const struct transaction *txn,
                                            const struct layer_update *other)
{
    return find_update(txn, other->name, other->hash);
}
