/* A press is a finger that is down, or the pointer while any of its buttons is. This file follows
 * each one, and tells a tap from a drag. */
#pragma once

#include "input/input.h"
#include "scene/scene.h"
#include "server/drag.h"

enum {
    PRESSES_MAX = 64
};

struct press {
    uint32_t id;
    int buttons;    /* that are down; 0 for a free slot */
    bool swallowed; /* it woke the screen or drags a layer, so no client gets it */
    int32_t x, y;

    /* Where it began, and on what. */
    struct point start;
    char layer[SCENE_NAME_MAX + 1], tag[SCENE_NAME_MAX + 1];
    struct box tag_span;       /* from scene_tag_span */
    struct point layer_origin; /* as last seen: the layer may be moved or removed */

    uint32_t distance; /* the farthest that it has been from `start` */
    bool dragged;      /* it has moved, and so has what it pressed */
    struct drag drag;
};

/* NULL if that finger or pointer is not down. */
struct press *press_find(struct press presses[PRESSES_MAX], uint32_t id);
bool press_any(const struct press presses[PRESSES_MAX]);

/* Fills a free slot, or returns NULL if there is none. Call press_update with the same event. */
struct press *press_begin(struct press presses[PRESSES_MAX], const struct scene *scene,
                          const struct input_pointer *event, const char *layer, const char *tag);

/* After the last release the slot is free, but can be read until the next press_begin. */
void press_update(struct press *press, const struct scene *scene,
                  const struct input_pointer *event);
