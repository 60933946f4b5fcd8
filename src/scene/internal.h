/* The scene as its own files see it. */
#pragma once

#include "raster/span/span.h"
#include "scene/commit/scheduler.h"
#include "scene/commit/threshold.h"

struct scene {
    struct loop *loop;
    struct scene_config config; /* with the screen's present size, and no zero for a default */
    struct scene_listener listener;
    const struct span_kernels *kernels;
    struct caches caches;
    struct account *account; /* base's */
    struct account *users;   /* for kept layers */
    struct stack stack;
    struct crew crew;
    struct scheduler scheduler;
    struct threshold threshold;
    struct box cursor; /* empty while it is hidden */
    bool base_restored;
    uint64_t serial; /* of the last frame to start */
    uint64_t next_key;
    struct scene_stats stats;
};

static inline struct box scene_box(const struct scene *scene)
{
    return box_at(0, 0, scene->config.width, scene->config.height);
}

static inline bool scene_saves(const struct scene *scene)
{
    return scene->listener.keep != NULL;
}

static inline struct render scene_render(const struct scene *scene, struct transaction *txn,
                                         struct crew *crew)
{
    return (struct render){
        .txn = txn, .crew = crew, .simd = scene->config.simd, .caches = scene->caches};
}

static inline void scene_add_damage(const struct scene *scene, struct region *damage,
                                    struct box box)
{
    region_add(damage, box_intersect(box, scene_box(scene)));
}

/* Tells the listener, if there is any damage. */
void scene_report(struct scene *scene, const struct region *damage);
void scene_remove_layer(struct scene *scene, struct layer *layer, struct region *damage);

/* Removes the layers that are charged to a painter's account. */
void scene_remove_layers_of(struct scene *scene, const struct account *account);
