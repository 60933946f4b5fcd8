/* Layers that slide, fade and scroll by themselves. Their settings are brought to a time by
 * scene_advance, so everything else sees only still layers. A marquee has no end, and is a setting.
 */
#pragma once

#include "scene/layers/stack.h"

/* The setting that each of a layer's motions changes. */
static inline enum layer_field motion_field(enum motion_kind kind)
{
    return kind == MOTION_SLIDE  ? LAYER_FIELD_BOX
           : kind == MOTION_FADE ? LAYER_FIELD_OPACITY
                                 : LAYER_FIELD_SCROLL;
}

/* scene_configure_layer for a change from outside. It also ends the motions of the fields that are
 * set, keeps the scroll inside the layer, and reports a change of it to `painter`, which may be
 * NULL. */
void motion_configure_layer(struct scene *scene, struct layer *layer,
                            const struct layer_settings *settings, unsigned fields,
                            const struct painter *painter, struct region *damage);

/* scene_remove_layer, which also ends the layer's motions. */
void motion_remove_layer(struct scene *scene, struct layer *layer, struct region *damage);

/* Replaces the layer's motion of that kind. It goes from the present value, and its time starts at
 * the next scene_advance. */
void motion_start(struct scene *scene, struct layer *layer, enum motion_kind kind,
                  const struct motion *motion);

/* Ends a motion where it is, if it is running. */
void motion_stop(struct scene *scene, struct layer *layer, enum motion_kind kind);
