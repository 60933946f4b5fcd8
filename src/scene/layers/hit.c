/* Describes layers, and finds what lies under a point. */
#include "scene/internal.h"

#include <string.h>

bool scene_layer_at(const struct scene *scene, size_t index, struct layer_info *info)
{
    if (index >= scene->stack.count)
        return false;
    const struct layer *layer = scene->stack.layers[index];
    *info = (struct layer_info){
        .name = layer->name,
        .box = layer->settings.box,
        .z = layer->settings.z,
        .opacity = layer->settings.opacity,
        .visible = layer->settings.visible,
        .kept = layer->settings.kept,
        .owner = layer->owner,
    };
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
    if (!layer->settings.visible || !box_holds(layer->settings.box, x, y))
        return false;
    x -= layer->settings.box.x0;
    y -= layer->settings.box.y0;
    if (!box_holds(layer_bounds(layer), x, y))
        return false;
    uint32_t id = tag_id_at(layer, x, y);
    if (id)
        *tag = layer->tags.slots[id].name;
    return id || (layer->settings.opacity && *plane_at(layer->buffer->pixels, x, y));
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
    const struct layer *layer = stack_find(&scene->stack, layer_name, false);
    if (!layer)
        layer = stack_find(&scene->stack, layer_name, true);
    if (!layer || !*tag)
        return layer ? layer->settings.box : (struct box){0};
    int32_t x = at.x - layer->settings.box.x0, y = at.y - layer->settings.box.y0;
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
    return box_shift(span, layer->settings.box.x0, layer->settings.box.y0);
}
