/* What can be set on a layer, and which part of the layer those settings put where.
 *
 * A layer shows through its window, which is at the layer's place and by default has its size. The
 * scroll is the point of the layer at the window's top left. Past its edges the layer repeats. */
#pragma once

#include "scene/scene.h"

struct layer_settings {
    struct box box; /* its place on the screen, and its whole size */
    int32_t z;
    uint8_t opacity;
    bool visible, kept;
    struct point window;         /* the width and height; 0 for the layer's own */
    struct scene_vector scroll;  /* inside the layer; it has fractions only in a marquee */
    struct scene_vector marquee; /* pixels a second */
    unsigned drag;               /* enum scene_axis bits */
};

enum layer_field {
    LAYER_FIELD_BOX = 1 << 0,
    LAYER_FIELD_Z = 1 << 1,
    LAYER_FIELD_OPACITY = 1 << 2,
    LAYER_FIELD_VISIBLE = 1 << 3,
    LAYER_FIELD_KEPT = 1 << 4,
    LAYER_FIELD_WINDOW = 1 << 5,
    LAYER_FIELD_SCROLL = 1 << 6,
    LAYER_FIELD_MARQUEE = 1 << 7,
    LAYER_FIELD_DRAG = 1 << 8,
    LAYER_FIELD_ALL = (1 << 9) - 1,
};

static inline struct point settings_size(const struct layer_settings *settings)
{
    return (struct point){settings->box.x1 - settings->box.x0, settings->box.y1 - settings->box.y0};
}

/* The window on the screen, cut to the layer's size. */
static inline struct box settings_window(const struct layer_settings *settings)
{
    struct box box = settings->box;
    if (settings->window.x)
        box.x1 = min32(box.x1, box.x0 + settings->window.x);
    if (settings->window.y)
        box.y1 = min32(box.y1, box.y0 + settings->window.y);
    return box;
}

static inline bool settings_has_marquee(const struct layer_settings *settings)
{
    return settings->marquee.x != 0 || settings->marquee.y != 0;
}

static inline bool settings_is_scrolled(const struct layer_settings *settings)
{
    return settings->scroll.x != 0 || settings->scroll.y != 0;
}

/* The scroll, to the nearest pixel. */
struct point settings_scroll(const struct layer_settings *settings);

/* The nearest scroll at which the window lies wholly inside the layer. */
struct point settings_limit_scroll(const struct layer_settings *settings, struct point scroll);

/* The same point of the repeating layer, but inside its first copy. */
struct scene_vector settings_wrap_scroll(const struct layer_settings *settings,
                                         struct scene_vector scroll);

/* Where on the screen the layer's top left pixel is, for the copy that shows at `at` or, if that is
 * outside the window, nearest to it. */
struct point settings_origin(const struct layer_settings *settings, struct point at);

/* Sets the value that such a motion changes: the place, the opacity (in x) or the scroll. */
void settings_set_value(struct layer_settings *settings, enum motion_kind kind, struct point value);
