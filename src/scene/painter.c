/* A painter's life and its commits. The files in record/ implement its state and drawing. */
#include "scene/painter.h"

#include "scene/internal.h"
#include "scene/layers/motion.h"
#include "scene/record/painter_private.h"

#include <malloc.h>

enum {
    TRIM_BYTES = 4 * 1024 * 1024
};

/* Unless it is asked, glibc returns only the top of its heap to the system. */
static void trim_heap(const struct account *account, size_t used_before)
{
    if (used_before < account->budget.used + TRIM_BYTES)
        return;
#ifdef __GLIBC__
    malloc_trim(0);
#endif
}

static void end_frame(struct painter *painter, uint64_t cost)
{
    size_t used = painter->account->budget.used;
    display_list_reset(&painter->list, cost);
    trim_heap(painter->account, used);
    resources_end_frame(&painter->resources);
    clip_stack_end_frame(&painter->clips);
    painter->state = NULL;
    painter->recorded = (struct draw_state){0};
    painter->segment = NULL;
    painter_set_group(painter, NULL);
}

static void release(struct painter *painter)
{
    struct account *account = painter->account;
    size_t used = account->budget.used;
    arena_finish(&painter->job.txn.arena);
    display_list_finish(&painter->list);
    clip_stack_keep(&painter->clips, 0);
    clip_stack_end_frame(&painter->clips);
    path_masks_finish(&painter->path_masks);
    resources_finish(&painter->resources);
    worker_finish(&painter->job.worker);
    budget_free(NULL, painter, sizeof *painter);
    trim_heap(account, used);
    account_release(account);
}

static void job_ended(struct job *job, const struct refusal *refusal)
{
    struct painter *painter = (struct painter *)((char *)job - offsetof(struct painter, job));
    if (painter->destroyed) {
        release(painter);
        return;
    }
    end_frame(painter, job->txn.cost);
    /* A copy, since the callback may commit again or destroy the painter. */
    struct refusal copy;
    if (refusal)
        copy = *refusal;
    painter->config.finished(painter->config.data, refusal ? &copy : NULL);
}

struct painter *painter_create(struct scene *scene, const struct painter_config *config,
                               struct fault *fault)
{
    struct account *account = account_for_client(&scene->ledger, config->user, config->memory_limit,
                                                 config->control, fault);
    /* This is not charged, so that a client can connect and ask questions when memory is full. */
    struct painter *painter = account ? budget_alloc(NULL, sizeof *painter, fault) : NULL;
    if (!painter) {
        account_release(account);
        return NULL;
    }
    *painter = (struct painter){
        .color = 0xffffffff,
        .layer = SCENE_BASE,
        .clips.budget = &account->budget,
        .scene = scene,
        .config = *config,
        .account = account,
        .resources = {.budget = &account->budget, .hash_key = scene->stack.key},
        .job.ended = job_ended,
        .job.txn = {.scene = scene,
                    .list = &painter->list,
                    .painter = painter,
                    .account = account,
                    .user = config->user,
                    .splash = config->splash,
                    .arena.budget = &account->budget},
    };
    display_list_init(&painter->list, &account->budget);
    path_masks_init(&painter->path_masks, scene, &painter->resources);
    style_init(&painter->style);
    painter_set_clip(painter, NULL);
    return painter;
}

static void release_layers(struct painter *painter)
{
    struct scene *scene = painter->scene;
    struct region damage = {0};
    for (size_t i = scene->stack.count - 1; i > 0; i--) {
        struct layer *layer = scene->stack.layers[i];
        for (int kind = 0; kind < LAYER_MOTIONS; kind++)
            if (layer->motions[kind].painter == painter)
                layer->motions[kind].painter = NULL;
        if (layer_remove_creator(layer, painter->account) && !layer->creators &&
            !layer->settings.kept) {
            scheduler_interrupt(&scene->scheduler, layer);
            motion_remove_layer(scene, layer, &damage);
        }
    }
    scene_report(scene, &damage);
}

void painter_destroy(struct painter *painter)
{
    if (!painter)
        return;
    painter->destroyed = !scheduler_cancel(&painter->scene->scheduler, &painter->job);
    release_layers(painter);
    if (!painter->destroyed)
        release(painter);
}

struct budget *painter_budget(struct painter *painter)
{
    return &painter->account->budget;
}

struct resources *painter_resources(struct painter *painter)
{
    return &painter->resources;
}

enum commit_result painter_commit(struct painter *painter, struct refusal *refusal)
{
    display_list_close(&painter->list);
    path_masks_note_commit(&painter->path_masks);
    enum commit_result result = scheduler_submit(&painter->scene->scheduler, &painter->job);
    if (result == COMMIT_REFUSED)
        *refusal = painter->job.txn.refusal;
    if (result != COMMIT_RUNNING)
        end_frame(painter, result == COMMIT_APPLIED ? painter->job.txn.cost : 0);
    return result;
}

void painter_discard(struct painter *painter)
{
    end_frame(painter, 0);
}
