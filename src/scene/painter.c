/* A painter's life, its state and its resources. Drawing is recorded by painter_record.c. */
#include "scene/painter.h"

#include "raster/color.h"
#include "scene/internal.h"
#include "scene/record/painter_private.h"

#include <malloc.h>
#include <string.h>

enum {
    TRIM_BYTES = 4 * 1024 * 1024
};

/* glibc returns to the system only the top of its heap, unless it is asked. */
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
    painter->state = NULL;
    painter->recorded.style = NULL;
    painter->recorded.shader = NULL;
    painter->recorded.tag = NULL;
    painter->segment = NULL;
}

static void release(struct painter *painter)
{
    struct account *account = painter->account;
    size_t used = account->budget.used;
    arena_finish(&painter->job.txn.arena);
    display_list_finish(&painter->list);
    resources_finish(&painter->resources);
    budget_free(&account->budget, painter->dashes, painter->dash_capacity * sizeof(double));
    budget_free(account->budget.parent, painter, sizeof *painter);
    trim_heap(account, used);
    account_release(account);
}

static void job_ended(struct job *job, const struct refusal *refusal)
{
    struct painter *painter = (struct painter *)((char *)job - offsetof(struct painter, job));
    if (painter->gone) {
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
    struct account *account = account_create(scene->config.memory, config->memory_limit, fault);
    struct painter *painter =
        account ? budget_alloc(scene->config.memory, sizeof *painter, fault) : NULL;
    if (!painter) {
        account_release(account);
        return NULL;
    }
    *painter = (struct painter){
        .color = 0xffffffff,
        .layer = SCENE_BASE,
        .scene = scene,
        .config = *config,
        .account = account,
        .resources = {.budget = &account->budget, .hash_key = scene->stack.key},
        .job.ended = job_ended,
        .job.txn = {.scene = scene,
                    .list = &painter->list,
                    .account = account,
                    .user = config->user,
                    .arena.budget = &account->budget},
    };
    display_list_init(&painter->list, &account->budget);
    style_init(&painter->style);
    painter_set_clip(painter, NULL);
    return painter;
}

void painter_destroy(struct painter *painter)
{
    if (!painter)
        return;
    painter->gone = !scheduler_cancel(&painter->scene->scheduler, &painter->job);
    scene_remove_layers_of(painter->scene, painter->account);
    if (!painter->gone)
        release(painter);
}

struct budget *painter_budget(struct painter *painter)
{
    return &painter->account->budget;
}

enum commit_result painter_commit(struct painter *painter, struct refusal *refusal)
{
    display_list_close(&painter->list);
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

void painter_set_mark(struct painter *painter, uint32_t mark)
{
    painter->mark = mark;
}

void painter_set_color(struct painter *painter, uint32_t straight)
{
    painter->color = straight >> 24 == 255 ? straight : color_premultiply(straight);
    if (painter->gradient.stop_count) {
        painter->gradient.stop_count = 0;
        painter->state = NULL;
        painter->recorded.shader = NULL;
    }
}

bool painter_set_gradient(struct painter *painter, const struct gradient_spec *spec,
                          struct fault *fault)
{
    if (spec->stop_count < 1 || spec->stop_count > PAINTER_STOPS_MAX)
        return fault_set(fault, FAULT_INVALID, "a gradient has 1 to %d stops, not %u",
                         PAINTER_STOPS_MAX, spec->stop_count);
    painter->gradient = *spec;
    painter->gradient.stops =
        memcpy(painter->stops, spec->stops, spec->stop_count * sizeof *spec->stops);
    painter->state = NULL;
    painter->recorded.shader = NULL;
    return true;
}

const struct style *painter_style(const struct painter *painter)
{
    return &painter->style;
}

bool painter_set_style(struct painter *painter, const struct style *style, struct fault *fault)
{
    size_t bytes = style->dash_count * sizeof(double);
    if (style->dash_count > painter->dash_capacity) {
        double *dashes = budget_alloc(painter_budget(painter), bytes, fault);
        if (!dashes)
            return false;
        budget_free(painter_budget(painter), painter->dashes,
                    painter->dash_capacity * sizeof(double));
        painter->dashes = dashes;
        painter->dash_capacity = style->dash_count;
    }
    if (bytes && style->dashes != painter->dashes)
        memmove(painter->dashes, style->dashes, bytes);
    painter->style = *style;
    painter->style.dashes = bytes ? painter->dashes : NULL;
    style_update(&painter->style);
    painter->state = NULL;
    painter->recorded.style = NULL;
    return true;
}

void painter_set_clip(struct painter *painter, const struct box *clip)
{
    struct box largest = box_at(0, 0, LAYER_SIDE_MAX, LAYER_SIDE_MAX);
    painter->clip = clip ? box_intersect(*clip, largest) : largest;
}

/* Whether it changed. */
static bool set_name(char to[SCENE_NAME_MAX + 1], const char *name)
{
    size_t length = strnlen(name, SCENE_NAME_MAX);
    if (to[length] == '\0' && memcmp(to, name, length) == 0)
        return false;
    memcpy(to, name, length);
    to[length] = '\0';
    return true;
}

void painter_set_tag(struct painter *painter, const char *name)
{
    if (set_name(painter->tag, name)) {
        painter->state = NULL;
        painter->recorded.tag = NULL;
    }
}

void painter_set_layer(struct painter *painter, const char *name)
{
    if (set_name(painter->layer, name)) {
        painter->state = NULL;
        painter->segment = NULL;
    }
}

bool painter_create_image(struct painter *painter, uint32_t id, int32_t width, int32_t height,
                          enum image_format format, struct fault *fault)
{
    return resources_create_image(&painter->resources, id, width, height, format, fault);
}

bool painter_write_image(struct painter *painter, uint32_t id, int32_t y, const uint8_t *bytes,
                         size_t size, struct fault *fault)
{
    return resources_write_image(&painter->resources, id, y, bytes, size, fault);
}

bool painter_share_image(struct painter *painter, uint32_t id, const struct image *layout, int fd,
                         struct fault *fault)
{
    return resources_share_image(&painter->resources, id, layout, fd, fault);
}

bool painter_create_mask(struct painter *painter, uint32_t id, const struct mask *mask,
                         struct fault *fault)
{
    return resources_create_mask(&painter->resources, id, mask, fault);
}

void painter_destroy_image(struct painter *painter, uint32_t id)
{
    resources_remove(&painter->resources, RESOURCE_IMAGE, id);
}

void painter_destroy_mask(struct painter *painter, uint32_t id)
{
    resources_remove(&painter->resources, RESOURCE_MASK, id);
}
