/* Layers, and the stack that holds them in z order and finds them by name. */
#pragma once

#include "scene/layers/tags.h"

enum {
    STACK_BUCKETS = 256
};

struct layer_settings {
    struct box box; /* on the screen */
    int32_t z;
    uint8_t opacity;
    bool visible, kept;
};

enum layer_field {
    LAYER_FIELD_BOX = 1 << 0,
    LAYER_FIELD_Z = 1 << 1,
    LAYER_FIELD_OPACITY = 1 << 2,
    LAYER_FIELD_VISIBLE = 1 << 3,
    LAYER_FIELD_KEPT = 1 << 4,
    LAYER_FIELD_ALL = (1 << 5) - 1,
};

/* A painter that has created a layer, or taken a kept one over. Several may have, and a layer that
 * is not kept lasts until the last of them is destroyed. */
struct creator {
    struct creator *next;
    const struct account *account; /* the painter's, which stands for it */
};

struct layer {
    char name[SCENE_NAME_MAX + 1];
    struct layer_settings settings; /* changed only by scene_configure_layer */
    uid_t owner;
    struct creator *creators;
    bool splash;  /* see painter_config */
    uint64_t age; /* of two layers with the same z, the greater age is on top */
    bool opaque;  /* every pixel is known to be opaque */

    struct layer_buffer *buffer;
    struct tags tags;
    struct layer *next; /* in its bucket */
};

struct stack {
    uint64_t key; /* for hashing names */
    uint64_t last_age;
    size_t count;
    struct layer *layers[SCENE_LAYERS_MAX]; /* base is the first */
    struct layer *buckets[STACK_BUCKETS];
};

/* The layer is hidden, has no buffer, and is not yet in the stack. */
struct layer *layer_create(const struct stack *stack, const char *name, uid_t owner,
                           struct fault *fault);
void layer_destroy(struct layer *layer);

/* The link that points to that painter among the layer's creators, or to the list's end. */
struct creator **layer_find_creator(struct layer *layer, const struct account *account);

/* Returns whether the painter was one. */
bool layer_remove_creator(struct layer *layer, const struct account *account);

/* The part that can be drawn on, in the layer's coordinates. Only base's buffer has another size.
 */
static inline struct box layer_bounds(const struct layer *layer)
{
    struct box box = layer->settings.box;
    return box_intersect(box_shift(box, -box.x0, -box.y0), layer_buffer_box(layer->buffer));
}

/* The part of the screen that it affects, which is empty if it is hidden. */
static inline struct box layer_shown(const struct layer *layer)
{
    const struct layer_settings *settings = &layer->settings;
    return settings->visible && settings->opacity ? settings->box : (struct box){0};
}

/* Looks among the splash's layers, or among the others. Base is found either way. */
struct layer *stack_find(const struct stack *stack, const char *name, bool splash);

/* Whether that user may have `more` layers. */
bool stack_has_room(const struct stack *stack, uid_t user, int more, struct fault *fault);

/* The layer stays on top until the next stack_sort. */
void stack_add(struct stack *stack, struct layer *layer);
void stack_remove(struct stack *stack, struct layer *layer);
void stack_sort(struct stack *stack);
