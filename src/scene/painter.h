/* One client's side of the scene: its drawing state, its resources, and the frame that it is
 * recording. Nothing shows until painter_commit.
 *
 * Arguments are within the protocol's limits, and what they point to is copied. After a call fails
 * the frame must be discarded. State and resources change at once and outlast a discarded frame. */
#pragma once

#include "raster/paint/flood.h"
#include "raster/paint/gradient.h"
#include "raster/shape.h"
#include "scene/layers/easing.h"
#include "scene/record/resource.h"
#include "scene/scene.h"

/* Why a frame was refused. */
struct refusal {
    struct fault fault;
    uint32_t mark; /* painter_set_mark's value at the command to blame */
};

struct painter_config {
    uid_t user;
    size_t memory_limit;
    /* A frame that painter_commit left running has ended; `refusal` is NULL if it was applied.
     * Called from the event loop, after the scene's `damaged`. */
    void (*finished)(void *data, const struct refusal *refusal);
    void *data;
    bool control; /* it may use more of the memory's reserve */
    bool splash; /* its layers have names of their own, which other painters' do not collide with */
};

struct painter *painter_create(struct scene *scene, const struct painter_config *config,
                               struct fault *fault);

/* Removes the layers that are not kept and that no other painter has created too. A frame that is
 * still running is abandoned, without blocking the caller. */
void painter_destroy(struct painter *painter);

/* What the client's memory is charged to. */
struct budget *painter_budget(struct painter *painter);
struct resources *painter_resources(struct painter *painter);

/* State. */
void painter_set_mark(struct painter *painter, uint32_t mark);
void painter_set_color(struct painter *painter, uint32_t straight);
bool painter_set_gradient(struct painter *painter, const struct gradient_spec *spec,
                          struct fault *fault);
const struct style *painter_style(const struct painter *painter);
bool painter_set_style(struct painter *painter, const struct style *style, struct fault *fault);
void painter_set_transform(struct painter *painter, const struct matrix *matrix); /* in the style */
void painter_set_clip(struct painter *painter, const struct box *clip); /* in the layer; or NULL */
void painter_set_tag(struct painter *painter, const char *name);        /* "" for none */
void painter_set_layer(struct painter *painter, const char *name);

/* Shape clips apply on top of the clip box. This adds one: a filled rectangle or path,
 * anti-aliased, under the present transform and fill rule. */
bool painter_add_clip(struct painter *painter, const struct shape *shape, struct fault *fault);

/* Lifts all but the first `count` shape clips. It fails if there are fewer. */
bool painter_keep_clips(struct painter *painter, uint32_t count, struct fault *fault);

/* Shapes, paths, images and masks cast this shadow. The transform does not apply to it. There is
 * none if its colour is clear, or if it has neither an offset nor a blur. */
void painter_set_shadow(struct painter *painter, struct point offset, double sigma,
                        uint32_t straight);

/* Until the next call or the end of the frame, what would cast a shadow is cut to the box, and
 * casts one shadow together. The box does not cut that shadow. NULL ends the group. */
void painter_set_group(struct painter *painter, const struct box *box);

/* Drawing, on the current layer. `clear`, `copy` and `blur` heed the clip but not the transform. */
bool painter_clear(struct painter *painter, uint32_t straight, struct fault *fault);
bool painter_shape(struct painter *painter, const struct shape *shape, struct fault *fault);
bool painter_copy(struct painter *painter, struct box source, struct point to, struct fault *fault);
bool painter_blur(struct painter *painter, struct box box, double sigma, struct fault *fault);

/* Draws a path from resources_create_path. */
bool painter_path(struct painter *painter, uint32_t id, bool fill, struct fault *fault);

/* The transform applies to the seed. */
bool painter_flood(struct painter *painter, const struct flood *flood, struct fault *fault);

/* The style's matrix replaces the placement's. The source box is checked here. */
bool painter_image(struct painter *painter, uint32_t id, const struct image_placement *placement,
                   struct fault *fault);

/* (x, y) is the mask's top left pixel in the layer: the client has applied the transform. */
struct mask_use {
    uint32_t id;
    int32_t x, y;
};

/* If a tag is set, it goes to the box around all the masks. */
bool painter_masks(struct painter *painter, const struct mask_use *uses, uint32_t count,
                   struct fault *fault);

/* Layers. A change is checked and made at commit. Names have 1 to SCENE_NAME_MAX bytes. */
enum layer_change_kind {
    /* Uses `box`. An existing layer is moved and resized, and keeps its picture. With an empty
     * box, an existing layer stays as it is and a new one covers the screen. */
    LAYER_CREATE,
    LAYER_MOVE, /* uses box.x0 and box.y0 */
    LAYER_Z,    /* this and the next three use `value` */
    LAYER_OPACITY,
    LAYER_VISIBLE,
    LAYER_KEEP,
    LAYER_REMOVE,
    LAYER_SLIDE,   /* LAYER_MOVE over `seconds`, with `easing` */
    LAYER_FADE,    /* LAYER_OPACITY likewise */
    LAYER_WINDOW,  /* of the size of `box`, which starts at (0, 0); a side of 0 is the layer's */
    LAYER_SCROLL,  /* to box.x0 and box.y0, over `seconds` */
    LAYER_MARQUEE, /* uses `speed` */
    LAYER_DRAG,    /* `value` has enum scene_axis bits */
};

struct layer_change {
    enum layer_change_kind kind;
    const char *name;
    struct box box;
    int32_t value;
    enum easing easing;
    union {
        double seconds;
        struct scene_vector speed;
    };
};

bool painter_change_layer(struct painter *painter, const struct layer_change *change,
                          struct fault *fault);

enum commit_result {
    COMMIT_APPLIED,
    COMMIT_REFUSED, /* nothing changed */
    COMMIT_RUNNING, /* only painter_destroy may be called until `finished` is */
};

/* After either call, a new and empty frame begins. */
enum commit_result painter_commit(struct painter *painter, struct refusal *refusal);
void painter_discard(struct painter *painter);
