/* What a finger does to a layer that can be dragged. */
#include "base/clock.h"
#include "scene/internal.h"
#include "scene/layers/motion.h"
#include "scene/saved/saved.h"

#include <math.h>
#include <stdlib.h>

/* A fling goes as far as it would in this many seconds at the finger's speed. */
#define FLING_REACH 0.4

enum {
    CATCH_DISTANCE = 16 /* pixels: a fling with less than this to go looks as if it has stopped */
};

bool scene_catch_fling(struct scene *scene, const char *layer_name)
{
    struct layer *layer = stack_find_any(&scene->stack, layer_name);
    const struct motion *motion = layer ? &layer->motions[MOTION_SCROLL] : NULL;
    if (!motion || !motion->running || motion->easing != EASING_FLING)
        return false;
    struct point scroll = settings_scroll(&layer->settings);
    if (max32(abs(motion->to.x - scroll.x), abs(motion->to.y - scroll.y)) < CATCH_DISTANCE)
        return false;
    motion_stop(scene, layer, MOTION_SCROLL);
    return true;
}

/* Where the scroll would be after a move of the finger. The picture moves with the finger, and so
 * the scroll against it. */
static struct point scroll_after(const struct layer *layer, struct point by)
{
    const struct layer_settings *settings = &layer->settings;
    struct point scroll = settings_scroll(settings);
    scroll.x -= settings->drag & SCENE_AXIS_X ? by.x : 0;
    scroll.y -= settings->drag & SCENE_AXIS_Y ? by.y : 0;
    return settings_limit_scroll(settings, scroll);
}

void scene_drag(struct scene *scene, const char *layer_name, struct point by)
{
    struct layer *layer = stack_find_any(&scene->stack, layer_name);
    if (!layer || !layer->settings.drag)
        return;
    struct layer_settings settings = {0};
    settings_set_value(&settings, MOTION_SCROLL, scroll_after(layer, by));
    struct region damage = {0};
    motion_configure_layer(scene, layer, &settings, LAYER_FIELD_SCROLL | LAYER_FIELD_MARQUEE, NULL,
                           &damage);
    scene_report(scene, &damage);
}

void scene_fling(struct scene *scene, const char *layer_name, struct scene_vector speed)
{
    struct layer *layer = stack_find_any(&scene->stack, layer_name);
    if (!layer || !layer->settings.drag)
        return;
    scene_drag(scene, layer_name, (struct point){0}); /* ends whatever a client has started since */
    struct point from = settings_scroll(&layer->settings);
    struct point to = scroll_after(layer, (struct point){(int32_t)lround(speed.x * FLING_REACH),
                                                         (int32_t)lround(speed.y * FLING_REACH)});
    /* It starts at the finger's speed. So one that an edge cuts short takes less time, too. */
    double seconds = fmax(to.x == from.x ? 0 : abs(to.x - from.x) / fabs(speed.x),
                          to.y == from.y ? 0 : abs(to.y - from.y) / fabs(speed.y));
    struct motion fling = {
        .to = to,
        .duration = (uint64_t)(FLING_START_SPEED * seconds * SECOND),
        .easing = EASING_FLING,
    };
    motion_start(scene, layer, MOTION_SCROLL, &fling);
    saved_begin_change(layer->buffer);
    saved_end_change(layer);
}
