#include "scene/layers/motion.h"

#include "base/clock.h"
#include "scene/internal.h"

#include <math.h>

static struct point value_of(const struct layer_settings *settings, enum motion_kind kind)
{
    if (kind == MOTION_SLIDE)
        return (struct point){settings->box.x0, settings->box.y0};
    return kind == MOTION_FADE ? (struct point){settings->opacity, 0} : settings_scroll(settings);
}

static bool is_same(struct point a, struct point b)
{
    return a.x == b.x && a.y == b.y;
}

static void report(struct scene *scene, const struct layer *layer, struct motion_report report)
{
    report.layer = layer_describe(layer);
    if (scene->listener.moved)
        scene->listener.moved(scene->listener.data, &report);
}

static void end(struct scene *scene, struct layer *layer, enum motion_kind kind, bool completed)
{
    struct motion *motion = &layer->motions[kind];
    motion->running = false;
    report(scene, layer,
           (struct motion_report){.painter = motion->painter,
                                  .ended = true,
                                  .kind = motion->easing == EASING_FLING ? MOTION_DRAG : kind,
                                  .completed = completed});
}

void motion_stop(struct scene *scene, struct layer *layer, enum motion_kind kind)
{
    if (layer->motions[kind].running)
        end(scene, layer, kind, false);
}

void motion_start(struct scene *scene, struct layer *layer, enum motion_kind kind,
                  const struct motion *motion)
{
    motion_stop(scene, layer, kind);
    struct motion *started = &layer->motions[kind];
    *started = *motion;
    started->from = value_of(&layer->settings, kind);
    if (kind == MOTION_SCROLL)
        started->to = settings_limit_scroll(&layer->settings, motion->to);
    started->running = true;
    started->start = 0;
    scene->has_motion = true;
}

/* A marquee that is turned off stays where it is, even across an edge, until its scroll, its window
 * or its size is set. */
static void fit_scroll(struct layer *layer, bool limit)
{
    struct layer_settings *settings = &layer->settings;
    struct point whole = {(int32_t)lround(settings->scroll.x), (int32_t)lround(settings->scroll.y)};
    if (!settings_has_marquee(settings))
        settings_set_value(settings, MOTION_SCROLL,
                           limit ? settings_limit_scroll(settings, whole) : whole);
    settings->scroll = settings_wrap_scroll(settings, settings->scroll);
    struct motion *motion = &layer->motions[MOTION_SCROLL];
    if (limit) {
        motion->from = settings_limit_scroll(settings, motion->from);
        motion->to = settings_limit_scroll(settings, motion->to);
    }
}

void motion_configure_layer(struct scene *scene, struct layer *layer,
                            const struct layer_settings *settings, unsigned fields,
                            const struct painter *painter, struct region *damage)
{
    for (int kind = 0; kind < LAYER_MOTIONS; kind++)
        if (fields & motion_field(kind))
            motion_stop(scene, layer, kind);
    if (fields & LAYER_FIELD_MARQUEE && settings_has_marquee(settings)) {
        motion_stop(scene, layer, MOTION_SCROLL);
        layer->marquee_started = false;
        scene->has_motion = true;
    }
    struct point size = settings_size(&layer->settings), scroll = settings_scroll(&layer->settings);
    scene_configure_layer(scene, layer, settings, fields, damage);
    fit_scroll(layer, fields & (LAYER_FIELD_SCROLL | LAYER_FIELD_WINDOW) ||
                          !is_same(size, settings_size(&layer->settings)));
    if (!settings_has_marquee(&layer->settings) &&
        !is_same(scroll, settings_scroll(&layer->settings)))
        report(scene, layer, (struct motion_report){.painter = painter});
}

void motion_remove_layer(struct scene *scene, struct layer *layer, struct region *damage)
{
    for (int kind = 0; kind < LAYER_MOTIONS; kind++)
        motion_stop(scene, layer, kind);
    scene_remove_layer(scene, layer, damage);
}

static int32_t between(int32_t from, int32_t to, double progress)
{
    return (int32_t)floor(from + ((double)to - from) * progress + 0.5);
}

static void advance_motion(struct scene *scene, struct layer *layer, enum motion_kind kind,
                           struct region *damage)
{
    struct motion *motion = &layer->motions[kind];
    if (!motion->start)
        motion->start = scene->time;
    uint64_t elapsed = scene->time - motion->start;
    bool over = elapsed >= motion->duration;
    double progress =
        over ? 1 : easing_progress(motion->easing, (double)elapsed / (double)motion->duration);
    struct point value = {between(motion->from.x, motion->to.x, progress),
                          between(motion->from.y, motion->to.y, progress)};
    if (!is_same(value, value_of(&layer->settings, kind))) {
        struct layer_settings settings = layer->settings;
        settings_set_value(&settings, kind, value);
        scene_configure_layer(scene, layer, &settings, motion_field(kind), damage);
        if (kind == MOTION_SCROLL)
            report(scene, layer, (struct motion_report){.painter = motion->painter});
    }
    if (over)
        end(scene, layer, kind, true);
}

static void advance_marquee(struct scene *scene, struct layer *layer, uint64_t elapsed,
                            struct region *damage)
{
    bool started = layer->marquee_started;
    layer->marquee_started = true;
    if (!started || elapsed == 0)
        return;
    struct layer_settings settings = layer->settings;
    settings.scroll.x += settings.marquee.x * (double)elapsed / SECOND;
    settings.scroll.y += settings.marquee.y * (double)elapsed / SECOND;
    settings.scroll = settings_wrap_scroll(&settings, settings.scroll);
    scene_configure_layer(scene, layer, &settings, LAYER_FIELD_SCROLL, damage);
}

void scene_advance(struct scene *scene, uint64_t time)
{
    if (!scene->has_motion)
        return;
    uint64_t elapsed = time > scene->time ? time - scene->time : 0;
    scene->time += elapsed;
    scene->has_motion = false;
    struct region damage = {0};
    for (size_t i = 1; i < scene->stack.count; i++) {
        struct layer *layer = scene->stack.layers[i];
        for (int kind = 0; kind < LAYER_MOTIONS; kind++) {
            if (layer->motions[kind].running)
                advance_motion(scene, layer, kind, &damage);
            scene->has_motion |= layer->motions[kind].running;
        }
        if (settings_has_marquee(&layer->settings)) {
            advance_marquee(scene, layer, elapsed, &damage);
            scene->has_motion = true;
        }
    }
    scene_report(scene, &damage);
}

bool scene_has_motion(const struct scene *scene)
{
    return scene->has_motion;
}

/* Whether a frame could show the layer's motion. One that slides or fades may come into view. */
static bool moves_in_view(const struct scene *scene, const struct layer *layer)
{
    const struct motion *motions = layer->motions;
    if (motions[MOTION_SLIDE].running || motions[MOTION_FADE].running)
        return layer->settings.visible;
    return (motions[MOTION_SCROLL].running || settings_has_marquee(&layer->settings)) &&
           !box_is_empty(box_intersect(layer_shown(layer), scene_box(scene)));
}

uint64_t scene_next_advance(const struct scene *scene, bool lit)
{
    uint64_t next = UINT64_MAX;
    for (size_t i = 1; scene->has_motion && i < scene->stack.count; i++) {
        const struct layer *layer = scene->stack.layers[i];
        if (lit && moves_in_view(scene, layer))
            return 0;
        for (int kind = 0; kind < LAYER_MOTIONS; kind++) {
            const struct motion *motion = &layer->motions[kind];
            uint64_t due = motion->start ? motion->start + motion->duration : 0;
            if (motion->running && due < next)
                next = due;
        }
    }
    return next;
}

uint64_t scene_motions_end(const struct scene *scene, const struct painter *painter)
{
    uint64_t last = 0;
    for (size_t i = 1; scene->has_motion && i < scene->stack.count; i++) {
        for (int kind = 0; kind < LAYER_MOTIONS; kind++) {
            const struct motion *motion = &scene->stack.layers[i]->motions[kind];
            uint64_t due = motion->start ? motion->start + motion->duration : UINT64_MAX;
            if (motion->running && motion->painter == painter && due > last)
                last = due;
        }
    }
    return last;
}
