/* One client's side of the scene: its drawing state, its images and masks, and the frame that it is
 * gathering. Nothing shows until painter_commit.
 *
 * Arguments are within the protocol's limits, and what they point to is copied. After a call fails
 * the frame must be discarded. State and resources change at once and outlast a discarded frame. */
#pragma once

#include "raster/paint/flood.h"
#include "raster/paint/gradient.h"
#include "raster/paint/image.h"
#include "raster/paint/mask.h"
#include "raster/shape.h"
#include "scene/scene.h"

struct painter;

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
};

struct painter *painter_create(struct scene *scene, const struct painter_config *config,
                               struct fault *fault);

/* Its layers go, unless kept. A frame that still runs is abandoned, without blocking the caller. */
void painter_destroy(struct painter *painter);

/* What the client's memory is charged to. */
struct budget *painter_budget(struct painter *painter);

/* State. */
void painter_set_mark(struct painter *painter, uint32_t mark);
void painter_set_color(struct painter *painter, uint32_t straight);
bool painter_set_gradient(struct painter *painter, const struct gradient_spec *spec,
                          struct fault *fault);
const struct style *painter_style(const struct painter *painter);
bool painter_set_style(struct painter *painter, const struct style *style, struct fault *fault);
void painter_set_clip(struct painter *painter, const struct box *clip); /* in the layer; or NULL */
void painter_set_tag(struct painter *painter, const char *name);        /* "" for none */
void painter_set_layer(struct painter *painter, const char *name);

/* Drawing, on the current layer. `clear` and `copy` heed the clip but not the transform. */
bool painter_clear(struct painter *painter, uint32_t straight, struct fault *fault);
bool painter_shape(struct painter *painter, const struct shape *shape, struct fault *fault);
bool painter_copy(struct painter *painter, struct box source, struct point to, struct fault *fault);

/* The transform moves the seed. */
bool painter_flood(struct painter *painter, const struct flood *flood, struct fault *fault);

/* The placement's matrix is ignored for the style's, and its source is checked here. */
bool painter_image(struct painter *painter, uint32_t id, const struct image_placement *placement,
                   struct fault *fault);

/* (x, y) is the mask's top left pixel in the layer: the client has applied the transform. */
struct mask_use {
    uint32_t id;
    int32_t x, y;
};

/* Under a tag, the box around them all takes it. */
bool painter_masks(struct painter *painter, const struct mask_use *uses, uint32_t count,
                   struct fault *fault);

/* Layers. A change is checked, and made, at commit. */
enum layer_change_kind {
    /* box. An existing layer moves and takes the size, with its picture kept. With an empty box, an
     * existing layer stays as it is and a new one covers the screen. */
    LAYER_CREATE,
    LAYER_MOVE, /* box.x0, box.y0 */
    LAYER_Z,    /* value */
    LAYER_OPACITY,
    LAYER_VISIBLE,
    LAYER_KEEP,
    LAYER_REMOVE,
};

struct layer_change {
    enum layer_change_kind kind;
    const char *name;
    struct box box;
    int32_t value;
};

bool painter_change_layer(struct painter *painter, const struct layer_change *change,
                          struct fault *fault);

/* Resources. Images and masks each have their own ids. An id that is in use is given the new
 * content; a frame holds on to what it has drawn until it ends. */
bool painter_create_image(struct painter *painter, uint32_t id, int32_t width, int32_t height,
                          enum image_format format, struct fault *fault);

/* Whole rows with no padding, from row y, of an image made by painter_create_image. Part of
 * an image of over 8 MiB cannot be written once this frame has drawn it. */
bool painter_write_image(struct painter *painter, uint32_t id, int32_t y, const uint8_t *bytes,
                         size_t size, struct fault *fault);

/* Maps a memfd that is sealed against shrinking and growing, and charges for all of it.
 * `layout->pixels` is unused. The caller keeps fd. */
bool painter_share_image(struct painter *painter, uint32_t id, const struct image *layout, int fd,
                         struct fault *fault);
bool painter_create_mask(struct painter *painter, uint32_t id, const struct mask *mask,
                         struct fault *fault);

/* An unknown id is ignored. */
void painter_destroy_image(struct painter *painter, uint32_t id);
void painter_destroy_mask(struct painter *painter, uint32_t id);

enum commit_result {
    COMMIT_APPLIED,
    COMMIT_REFUSED, /* nothing changed */
    COMMIT_RUNNING, /* only painter_destroy may be called until `finished` is */
};

/* Either way a new, empty frame follows. */
enum commit_result painter_commit(struct painter *painter, struct refusal *refusal);
void painter_discard(struct painter *painter);
