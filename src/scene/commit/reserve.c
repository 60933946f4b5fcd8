/* Allocates the layers, buffers and tags of a transaction, and frees those that were not applied.
 */
#include "scene/commit/transaction.h"

#include "scene/internal.h"

#include <string.h>

enum {
    KEEP_BYTES = 256 * 1024 /* enough for the damage tiles of a 3840x2160 layer */
};

static bool reserve_buffer(struct transaction *txn, const struct layer_update *update,
                           struct render_target *target)
{
    struct account *account =
        update->settings.kept ? account_for_kept(&txn->scene->ledger, txn->user,
                                                 txn->account->budget.limit, &txn->refusal.fault)
                              : account_hold(txn->account);
    if (!account)
        return false;
    bool saved = update->settings.kept && !target->next && scene_saves(txn->scene);
    target->buffer = layer_buffer_create(target->bounds.x1, target->bounds.y1, saved, account,
                                         &txn->refusal.fault);
    account_release(account);
    return target->buffer != NULL;
}

static bool involves_tags(const struct layer_update *update)
{
    struct box extent = update->layer->tags.extent;
    for (const struct render_target *target = update->targets; target; target = target->next) {
        if (region_touches(&target->footprint, extent))
            return true;
        for (const struct segment *segment = target->segments; segment;
             segment = segment->next_on_target)
            if (segment->tags)
                return true;
    }
    return false;
}

static void note_used(const struct layer_update *update)
{
    memset(update->tags.used, 0, update->tags.capacity * sizeof(bool));
    for (const struct render_target *target = update->targets; target; target = target->next)
        for (const struct segment *segment = target->segments; segment;
             segment = segment->next_on_target)
            for (const struct tag_use *use = segment->tags; use; use = use->next)
                update->tags.used[use->id] = true;
}

static bool intern_names(struct transaction *txn, struct tags *tags,
                         const struct render_target *target)
{
    for (const struct segment *segment = target->segments; segment;
         segment = segment->next_on_target) {
        for (struct tag_use *use = segment->tags; use; use = use->next) {
            txn->refusal.mark = use->mark;
            use->id = tags_intern(tags, use->name, txn->serial, &txn->refusal.fault);
            if (!use->id)
                return false;
        }
    }
    return true;
}

static bool reserve_tags(struct transaction *txn, struct layer_update *update)
{
    struct fault *fault = &txn->refusal.fault;
    struct tags *tags = &update->layer->tags;
    if (!tags_reserve(tags, 1, update->last_target->buffer->account, fault))
        return false;
    for (struct render_target *target = update->targets; target; target = target->next)
        if (!intern_names(txn, tags, target) ||
            !layer_buffer_allow_tags(target->buffer, tags->capacity, fault))
            return false;

    update->tags = (struct tag_state){tags->counts, NULL, NULL, tags->capacity, tags->extent};
    if (!txn->heavy)
        return true;
    size_t bytes = tags->capacity * sizeof *tags->counts;
    uint32_t *copies = arena_alloc(&txn->arena, 2 * bytes + tags->capacity * sizeof(bool), fault);
    if (!copies)
        return false;
    update->tags.counts = memcpy(copies, tags->counts, bytes);
    update->tags.before = memcpy(copies + tags->capacity, tags->counts, bytes);
    update->tags.used = (bool *)(update->tags.before + tags->capacity);
    note_used(update);
    return true;
}

static bool reserve_damage(struct transaction *txn, struct render_target *target)
{
    struct box area = region_bounds(&target->footprint);
    if (box_is_empty(area))
        return true;
    void *memory = arena_alloc(&txn->arena, damage_bytes(area), &txn->refusal.fault);
    if (memory)
        damage_init(&target->damage, area, memory);
    return memory != NULL;
}

static bool reserve_update(struct transaction *txn, struct layer_update *update)
{
    txn->refusal.mark = update->mark;
    if (update->created) {
        update->layer =
            layer_create(&txn->scene->stack, update->name, txn->user, &txn->refusal.fault);
        if (!update->layer)
            return false;
        update->layer->splash = txn->splash;
    }
    if (update->claimed && !*layer_find_creator(update->layer, txn->account)) {
        /* The numbers of layers and of clients are capped, so these few bytes need no budget. */
        update->creator = budget_alloc(NULL, sizeof *update->creator, &txn->refusal.fault);
        if (!update->creator)
            return false;
    }
    for (struct render_target *target = update->targets; target; target = target->next) {
        if (target->has_new_buffer && !reserve_buffer(txn, update, target))
            return false;
        target->pixels = target->buffer->pixels;
        target->ids = target->buffer->ids;
    }
    return reserve_damage(txn, update->last_target) &&
           (!involves_tags(update) || reserve_tags(txn, update));
}

bool transaction_reserve(struct transaction *txn)
{
    for (struct layer_update *update = txn->updates; update; update = update->next)
        if (update->exists && !reserve_update(txn, update))
            return false;
    return true;
}

void transaction_release(struct transaction *txn)
{
    for (struct layer_update *update = txn->updates; update; update = update->next) {
        for (struct render_target *target = update->targets; target; target = target->next)
            if (target->has_new_buffer)
                layer_buffer_destroy(target->buffer);
        if (update->created)
            layer_destroy(update->layer);
        budget_free(NULL, update->creator, sizeof *update->creator);
        txn->buckets[update->hash % TRANSACTION_BUCKETS] = NULL;
    }
    txn->updates = NULL;
    arena_reset(&txn->arena, KEEP_BYTES);
}
