/* Describes layers, and finds what lies under a point. */
#include "scene/internal.h"

#include <string.h>

bool scene_layer_at(const struct scene *scene, size_t index, struct layer_info *info)
{
    if (index >= scene->stack.count)
        return false;
    *info = layer_describe(scene->stack.layers[index]);
    return true;
}

bool scene_layer_admits(const struct layer_info *layer, uid_t user)
{
    return layer->owner == user || strcmp(layer->name, SCENE_BASE) == 0;
}

static uint32_t tag_id_at(const struct layer *layer, int32_t x, int32_t y)
{
    return box_holds(layer->tags.extent, x, y) ? *plane_at(layer->buffer->ids, x, y) : 0;
}

static bool is_hit(const struct layer *layer, int32_t x, int32_t y, const char **tag)
{
    const struct layer_settings *settings = &layer->settings;
    if (!settings->visible || !box_holds(settings_window(settings), x, y))
        return false;
    struct point origin = settings_origin(settings, (struct point){x, y});
    x -= origin.x;
    y -= origin.y;
    if (!box_holds(layer_bounds(layer), x, y))
        return false;
    uint32_t id = tag_id_at(layer, x, y);
    if (id)
        *tag = layer->tags.slots[id].name;
    return id || (settings->opacity && (settings->drag || *plane_at(layer->buffer->pixels, x, y)));
}

void scene_hit(const struct scene *scene, int32_t x, int32_t y, struct layer_info *layer,
               const char **tag)
{
    *tag = "";
    size_t index = scene->stack.count - 1;
    while (!is_hit(scene->stack.layers[index], x, y, tag) && index > 0)
        index--;
    scene_layer_at(scene, index, layer);
}

struct box scene_tag_span(const struct scene *scene, const char *layer_name, const char *tag,
                          struct point at)
{
    const struct layer *layer = stack_find_any(&scene->stack, layer_name);
    if (!layer)
        return (struct box){0};
    struct point origin = settings_origin(&layer->settings, at);
    struct point size = settings_size(&layer->settings);
    if (!*tag)
        return box_at(origin.x, origin.y, size.x, size.y);
    int32_t x = at.x - origin.x, y = at.y - origin.y;
    uint32_t id = tag_id_at(layer, x, y);
    if (id == 0 || strcmp(layer->tags.slots[id].name, tag) != 0)
        return (struct box){0};
    struct box span = box_at(x, y, 1, 1);
    while (tag_id_at(layer, span.x0 - 1, y) == id)
        span.x0--;
    while (tag_id_at(layer, span.x1, y) == id)
        span.x1++;
    while (tag_id_at(layer, x, span.y0 - 1) == id)
        span.y0--;
    while (tag_id_at(layer, x, span.y1) == id)
        span.y1++;
    return box_shift(span, origin.x, origin.y);
}
