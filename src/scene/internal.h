/* The fields of the scene, and the calls that only its own files make. */
#pragma once

#include "raster/span/span.h"
#include "scene/commit/scheduler.h"
#include "scene/commit/threshold.h"

enum {
    CURSOR_WIDTH = 12,
    CURSOR_HEIGHT = 18,
};

struct scene {
    struct loop *loop;
    struct scene_config config; /* with the screen's present size, and the defaults filled in */
    struct scene_listener listener;
    const struct span_kernels *kernels;
    size_t near_cache, far_cache; /* the bytes of the L2 and L3 caches that pixels can count on */
    struct ledger ledger;
    struct account *account; /* the daemon's own, which base is charged to */
    struct stack stack;
    struct renderer *renderer; /* the event loop's */
    struct scheduler scheduler;
    struct threshold threshold;
    struct box cursor; /* empty while it is hidden */
    bool base_restored;
    bool has_motion;   /* false only if no layer has a motion or a marquee */
    uint64_t time;     /* of the last scene_advance that had something to move */
    uint64_t next_key; /* for the name of the next saved file */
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

/* Damage gathers in a region while the scene changes, and is reported when the change is whole. */
void scene_add_damage(const struct scene *scene, struct region *damage, struct box box);
void scene_report(struct scene *scene, const struct region *damage);

/* The only way to change a layer's settings. It takes just the given enum layer_field bits, so a
 * frame that was checked a while ago does not undo changes that were made to other fields since. */
void scene_configure_layer(struct scene *scene, struct layer *layer,
                           const struct layer_settings *settings, unsigned fields,
                           struct region *damage);
void scene_remove_layer(struct scene *scene, struct layer *layer, struct region *damage);

/* Makes base as large as the screen, and reports the damage. */
bool scene_fit_base(struct scene *scene, struct fault *fault);
