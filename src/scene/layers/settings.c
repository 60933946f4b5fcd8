#include "scene/layers/settings.h"

#include <math.h>

static int32_t clamp(int32_t value, int32_t low, int32_t high)
{
    return max32(low, min32(value, high));
}

struct point settings_scroll(const struct layer_settings *settings)
{
    struct point size = settings_size(settings);
    struct point nearest = {(int32_t)(settings->scroll.x + 0.5),
                            (int32_t)(settings->scroll.y + 0.5)};
    return (struct point){nearest.x == size.x ? 0 : nearest.x, nearest.y == size.y ? 0 : nearest.y};
}

struct point settings_limit_scroll(const struct layer_settings *settings, struct point scroll)
{
    struct box window = settings_window(settings);
    return (struct point){clamp(scroll.x, 0, settings->box.x1 - window.x1),
                          clamp(scroll.y, 0, settings->box.y1 - window.y1)};
}

static double wrap(double value, int32_t size)
{
    value = fmod(value, size);
    value += value < 0 ? size : 0;
    return value < size ? value : 0; /* a tiny negative value rounds up to the size */
}

struct scene_vector settings_wrap_scroll(const struct layer_settings *settings,
                                         struct scene_vector scroll)
{
    struct point size = settings_size(settings);
    return (struct scene_vector){wrap(scroll.x, size.x), wrap(scroll.y, size.y)};
}

struct point settings_origin(const struct layer_settings *settings, struct point at)
{
    struct box window = settings_window(settings);
    struct point size = settings_size(settings), scroll = settings_scroll(settings);
    struct point origin = {window.x0 - scroll.x, window.y0 - scroll.y};
    origin.x += min32(at.x, window.x1 - 1) >= origin.x + size.x ? size.x : 0;
    origin.y += min32(at.y, window.y1 - 1) >= origin.y + size.y ? size.y : 0;
    return origin;
}

void settings_set_value(struct layer_settings *settings, enum motion_kind kind, struct point value)
{
    struct box box = settings->box;
    if (kind == MOTION_SLIDE)
        settings->box = box_shift(box, value.x - box.x0, value.y - box.y0);
    else if (kind == MOTION_FADE)
        settings->opacity = (uint8_t)value.x;
    else
        settings->scroll = (struct scene_vector){value.x, value.y};
}
