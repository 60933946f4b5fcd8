/* Layers, and the stack that holds them in z order and finds them by name. */
#pragma once

#include "scene/layers/easing.h"
#include "scene/layers/settings.h"
#include "scene/layers/tags.h"

enum {
    STACK_BUCKETS = 256,
    LAYER_MOTIONS = MOTION_SCROLL + 1,
};

/* See motion.h. */
struct motion {
    bool running;
    enum easing easing;
    struct point from, to;
    uint64_t start, duration;      /* `start` is 0 until the first frame */
    const struct painter *painter; /* that started it; NULL for a finger, or once it has gone */
};

/* A painter that has created a layer, or taken a kept one over. Several may have, and a layer that
 * is not kept lasts until the last of them is destroyed. */
struct creator {
    struct creator *next;
    const struct account *account; /* the painter's, which stands for it */
};

struct layer {
    char name[SCENE_NAME_MAX + 1];
    struct layer_settings settings; /* changed through scene_configure_layer */
    uid_t owner;
    struct creator *creators;
    bool splash;  /* see painter_config */
    uint64_t age; /* of two layers with the same z, the greater age is on top */
    bool opaque;  /* every pixel is known to be opaque */

    struct motion motions[LAYER_MOTIONS]; /* by enum motion_kind */
    bool marquee_started;                 /* it has had its first frame */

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

struct layer_info layer_describe(const struct layer *layer);

/* The settings that the layer will have when its motions have ended. */
struct layer_settings layer_final_settings(const struct layer *layer);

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
    return settings->visible && settings->opacity ? settings_window(settings) : (struct box){0};
}

/* Looks among the splash's layers, or among the others. Base is found either way. */
struct layer *stack_find(const struct stack *stack, const char *name, bool splash);

/* Looks among the others first, and then among the splash's. */
struct layer *stack_find_any(const struct stack *stack, const char *name);

/* Whether that user may have `more` layers. */
bool stack_has_room(const struct stack *stack, uid_t user, int more, struct fault *fault);

/* The layer stays on top until the next stack_sort. */
void stack_add(struct stack *stack, struct layer *layer);
void stack_remove(struct stack *stack, struct layer *layer);
void stack_sort(struct stack *stack);
