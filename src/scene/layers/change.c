/* Changes to the layers in the stack, and the damage that they cause. */
#include "scene/internal.h"
#include "scene/saved/saved.h"

#define BLACK UINT32_C(0xff000000)

void scene_add_damage(const struct scene *scene, struct region *damage, struct box box)
{
    region_add(damage, box_intersect(box, scene_box(scene)));
}

void scene_report(struct scene *scene, const struct region *damage)
{
    if (damage->count > 0 && scene->listener.damaged)
        scene->listener.damaged(scene->listener.data, damage);
}

void scene_configure_layer(struct scene *scene, struct layer *layer,
                           const struct layer_settings *settings, unsigned fields,
                           struct region *damage)
{
    scene_add_damage(scene, damage, layer_shown(layer));
    if (fields & LAYER_FIELD_BOX)
        layer->settings.box = settings->box;
    if (fields & LAYER_FIELD_OPACITY)
        layer->settings.opacity = settings->opacity;
    if (fields & LAYER_FIELD_VISIBLE)
        layer->settings.visible = settings->visible;
    if (fields & LAYER_FIELD_KEPT)
        layer->settings.kept = settings->kept;
    if (fields & LAYER_FIELD_WINDOW)
        layer->settings.window = settings->window;
    if (fields & LAYER_FIELD_SCROLL)
        layer->settings.scroll = settings->scroll;
    if (fields & LAYER_FIELD_MARQUEE)
        layer->settings.marquee = settings->marquee;
    if (fields & LAYER_FIELD_DRAG)
        layer->settings.drag = settings->drag;
    if (fields & LAYER_FIELD_Z) {
        layer->settings.z = settings->z;
        stack_sort(&scene->stack);
    }
    scene_add_damage(scene, damage, layer_shown(layer));
}

void scene_remove_layer(struct scene *scene, struct layer *layer, struct region *damage)
{
    scene_add_damage(scene, damage, layer_shown(layer));
    saved_discard(scene, layer->buffer);
    stack_remove(&scene->stack, layer);
    layer_destroy(layer);
}

void scene_set_cursor(struct scene *scene, bool visible, int32_t x, int32_t y)
{
    struct box before = scene->cursor;
    scene->cursor = visible ? box_at(x, y, CURSOR_WIDTH, CURSOR_HEIGHT) : (struct box){0};
    if (box_covers(before, scene->cursor) && box_covers(scene->cursor, before))
        return;
    struct region damage = {0};
    scene_add_damage(scene, &damage, before);
    scene_add_damage(scene, &damage, scene->cursor);
    scene_report(scene, &damage);
}

/* The new buffer holds both the screen and the old picture. It is stored only if the old one was: a
 * base that nobody has drawn on must not take the place of one that is still to be restored. */
static bool grow_base(struct scene *scene, struct layer *base, struct fault *fault)
{
    struct layer_buffer *old = base->buffer;
    struct box box = box_union(scene_box(scene), old ? layer_buffer_box(old) : box_at(0, 0, 1, 1));
    struct layer_buffer *buffer =
        layer_buffer_create(box.x1, box.y1, scene_saves(scene), scene->account, fault);
    if (!buffer ||
        (old && old->tagged && !layer_buffer_allow_tags(buffer, base->tags.capacity, fault))) {
        layer_buffer_destroy(buffer);
        return false;
    }
    plane_fill(buffer->pixels, box, BLACK);
    if (old) {
        plane_copy(buffer->pixels, old->pixels, layer_buffer_box(old));
        plane_copy(buffer->ids, old->ids, base->tags.extent);
    }
    base->buffer = buffer;
    saved_write_all(base, box);
    if (old && old->key[0]) {
        saved_end_change(base);
        saved_store(scene, buffer);
        saved_discard(scene, old);
    }
    layer_buffer_destroy(old);
    return true;
}

bool scene_fit_base(struct scene *scene, struct fault *fault)
{
    struct layer *base = scene->stack.layers[0];
    struct layer_settings settings = {scene_box(scene), .opacity = 255, .visible = true,
                                      .kept = true};
    struct region damage = {0};
    bool had_buffer = base->buffer != NULL;
    scene_configure_layer(scene, base, &settings, LAYER_FIELD_ALL, &damage);
    bool fits = (had_buffer && box_covers(layer_buffer_box(base->buffer), settings.box)) ||
                grow_base(scene, base, fault);
    if (had_buffer)
        scene_report(scene, &damage);
    return fits;
}
