/* The layers, by name and from the bottom up. */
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

struct layer {
    char name[SCENE_NAME_MAX + 1];
    struct layer_settings settings;
    uid_t owner;
    uint64_t age;
    bool opaque; /* every pixel is known to be */
    /* Unless the layer is kept, it goes with the painter whose account this is charged to. */
    struct layer_buffer *buffer;
    struct tags tags;
    struct layer *next; /* in its bucket */
};

struct stack {
    uint64_t key, last_age;
    size_t count;
    struct layer *layers[SCENE_LAYERS_MAX]; /* base is the first */
    struct layer *buckets[STACK_BUCKETS];
};

/* With no buffer, and not yet in the stack. */
struct layer *layer_create(const struct stack *stack, const char *name, uid_t owner,
                           struct fault *fault);
void layer_destroy(struct layer *layer);

/* The part that can be drawn on, in the layer's coordinates. Only base's buffer has another size.
 */
static inline struct box layer_bounds(const struct layer *layer)
{
    struct box box = layer->settings.box;
    return box_intersect(box_shift(box, -box.x0, -box.y0), layer_buffer_box(layer->buffer));
}

/* What it adds to on the screen: empty if it is hidden. */
static inline struct box layer_shown(const struct layer *layer)
{
    const struct layer_settings *settings = &layer->settings;
    return settings->visible && settings->opacity ? settings->box : (struct box){0};
}

struct layer *stack_find(const struct stack *stack, const char *name);

/* Whether that user may have `more` layers. */
bool stack_has_room(const struct stack *stack, uid_t user, int more, struct fault *fault);

/* On top, until the next stack_sort. */
void stack_add(struct stack *stack, struct layer *layer);
void stack_remove(struct stack *stack, struct layer *layer);
void stack_sort(struct stack *stack);
