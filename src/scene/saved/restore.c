/* Puts the layers that an earlier daemon saved back into the scene. */
#include "scene/internal.h"
#include "scene/saved/saved.h"

#include <unistd.h>

static void adopt_base(struct scene *scene, struct layer *restored)
{
    struct layer *base = scene->stack.layers[0];
    saved_discard(scene, base->buffer);
    struct layer blank = *base;
    base->buffer = restored->buffer;
    base->tags = restored->tags;
    restored->buffer = blank.buffer;
    restored->tags = blank.tags;
    layer_destroy(restored);
    scene->base_restored = true;
    /* If the screen has grown and memory is short, the old picture is still better than none. */
    struct fault ignored;
    (void)scene_fit_base(scene, &ignored);
}

/* Returns the layer that is now in the stack, or NULL. Either way it takes over `layer`. */
static struct layer *adopt(struct scene *scene, struct layer *layer,
                           const struct layer_settings *settings, struct fault *fault)
{
    struct stack *stack = &scene->stack;
    struct layer *existing = stack_find(stack, layer->name, false);
    if (existing == stack->layers[0] && !scene->base_restored) {
        adopt_base(scene, layer);
        return existing;
    }
    if (existing)
        fault_set(fault, FAULT_INVALID, "layer \"%s\" has been restored already", layer->name);
    if (existing || !stack_has_room(stack, layer->owner, 1, fault)) {
        layer_destroy(layer);
        return NULL;
    }
    struct region damage = {0};
    stack_add(stack, layer);
    if (layer->age > stack->last_age)
        stack->last_age = layer->age;
    scene_configure_layer(scene, layer, settings, LAYER_FIELD_ALL, &damage);
    scene->has_motion |= settings_has_marquee(settings);
    scene_report(scene, &damage);
    return layer;
}

/* The copy is stored under a new key before the original is dropped, so a crash loses neither. */
bool scene_restore(struct scene *scene, const char *key, int fd, struct fault *fault)
{
    struct layer_settings settings;
    struct layer *layer = saved_read(scene, fd, &settings, fault);
    close(fd);
    layer = layer ? adopt(scene, layer, &settings, fault) : NULL;
    if (layer) {
        saved_end_change(layer);
        saved_store(scene, layer->buffer);
    }
    if (scene->listener.drop)
        scene->listener.drop(scene->listener.data, key);
    return layer != NULL;
}
