/* The scene as docs/layers.md describes it, written as plainly as can be: each command takes effect
 * at once on whole layers, and the screen is composed pixel by pixel. Only the rasterisers are
 * shared with the real thing. */
#pragma once

#include "scene/painter.h"

enum {
    MODEL_WIDTH = 96, /* the most, for the screen and for layers */
    MODEL_HEIGHT = 80,
    MODEL_PIXELS = MODEL_WIDTH * MODEL_HEIGHT,
    MODEL_LAYERS = 5,
    MODEL_TAGS = 200,
    PICTURE_SIDE = 12,
    MODEL_CLIPS = 3,
};

extern const char *const model_names[MODEL_LAYERS]; /* base is the first */

struct model_layer {
    bool exists, visible, kept;
    struct box box;
    int32_t z, opacity, age;
    unsigned creators; /* a bit for each painter */
    uid_t owner;
    uint32_t pixels[MODEL_PIXELS], tags[MODEL_PIXELS];
};

struct model {
    int32_t last_age;
    struct model_layer layers[MODEL_LAYERS];
};

/* A rounded box, or a path through `corners`. */
struct model_clip {
    uint32_t serial;
    bool is_path;
    struct box box;
    int32_t radius;
    struct vec corners[6];
    struct style style; /* when it was added */
};

struct state {
    int layer;
    uint32_t color, tag; /* tag 0 is none */
    bool shaded;
    struct gradient_stop stops[2];
    struct box clip;
    struct style style;
    struct model_clip clips[MODEL_CLIPS];
    int clip_count;
    struct point shadow_offset;
    double shadow_sigma;
    uint32_t shadow_color;
};

enum verb {
    DO_SHAPE,
    DO_CLEAR,
    DO_COPY,
    DO_FLOOD,
    DO_BLUR,
    DO_IMAGE,
    DO_MASKS,
    DO_CHANGE
};

struct command {
    enum verb verb;
    struct state state;
    struct shape shape; /* points into this command */
    struct point points[5];
    struct shaded_points shaded;
    struct arc arc;
    struct vec corners[4];
    struct path path;
    struct box box;
    struct flood flood;
    struct image_placement placement;
    enum image_format format;
    uint32_t picture[PICTURE_SIDE * PICTURE_SIDE]; /* an image's or a mask's */
    double sigma;
    bool grouped; /* the masks and then `shape` are drawn in a group, which is cut to `box` */
    struct layer_change change;
    int changed; /* the layer */
};

struct gradient_spec state_gradient(const struct state *state);

/* The shape may point to `path`. */
struct shape model_clip_shape(const struct model_clip *clip, struct path *path);

static inline struct box model_bounds(const struct model_layer *layer)
{
    return box_shift(layer->box, -layer->box.x0, -layer->box.y0);
}

static inline bool model_holds(struct box box, int index)
{
    return box_holds(box, index % MODEL_WIDTH, index / MODEL_WIDTH);
}

/* Carries out any command but a change to a layer. */
void model_paint(struct model_layer *layer, const struct command *command,
                 struct workspace *workspace);

void model_init(struct model *model, int32_t width, int32_t height);

/* The index of the command that is refused, or -1. */
int model_commit(struct model *model, const struct command *commands, int count, int painter,
                 uid_t user, struct workspace *workspace);

/* Removes the layers that go with that painter. */
void model_leave(struct model *model, int painter);

/* Fills `order` from the bottom up and returns the number of layers. */
int model_order(const struct model *model, int order[MODEL_LAYERS]);
void model_compose(const struct model *model, uint32_t *screen);
int model_hit(const struct model *model, int32_t x, int32_t y, uint32_t *tag);
uint64_t model_count_tags(const struct model *model);
