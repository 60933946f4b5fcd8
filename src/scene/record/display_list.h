/* A frame as it is recorded: an array of ops, and segments that say which layer each op is for. */
#pragma once

#include "base/thread_pool.h"
#include "raster/paint/blur.h"
#include "scene/painter.h"

/* A tag that a segment draws with. */
struct tag_use {
    struct tag_use *next;
    uint32_t id; /* in the layer's table; set by transaction_reserve */
    uint32_t mark;
    char name[];
};

struct clip_row;
struct clip_shape;

/* A shape clip that a segment draws through. */
struct clip_mask {
    struct clip_mask *next;
    const struct segment *segment;
    const struct clip_shape *shape; /* the innermost */
    struct box area;                /* around the ops that need it */
    uint64_t rim_cost;              /* the most that its rim adds to an op; set when measured */
    const struct clip_row *rows;    /* from clip_mask_prepare */
    int32_t shift;                  /* to add to the columns in `rows` */
};

/* A snapshot of the drawing state, shared by the ops that were recorded under it. */
struct draw_state {
    const struct style *style;   /* up to date only for OP_SHAPE */
    const struct shader *shader; /* or NULL */
    const struct tag_use *tag;   /* or NULL */
    struct clip_mask *clip;      /* or NULL; only OP_CLIPPED and barriers need it */
    uint32_t mark;               /* up to date only for OP_SHAPE and OP_SHADOW */
};

/* The predicates in op.h rely on the order: what casts a shadow, OP_CLEAR, and then the rest. */
enum __attribute__((packed)) op_kind {
    OP_SHAPE, /* any shape, through raster/shape.h */
    /* Shortcuts for the commonest exact shapes. Drawing a small one takes less time than measuring
     * and preparing it as an OP_SHAPE would. */
    OP_LINE,
    OP_ELLIPSE,
    OP_FILLED_ELLIPSE,
    OP_BLEND, /* the whole of its bounds, in a translucent paint */
    OP_FILL,  /* the same in an opaque paint */

    OP_IMAGE,
    OP_MASKS,     /* the glyphs of a text */
    OP_PATH_MASK, /* a kept path, by its cached coverage */
    OP_CLEAR,

    OP_SHADOW, /* of the ops that follow it; see shadow.h */

    /* One of the kinds above, which may reach the rim of a shape clip. As a kind of its own it gets
     * none of the short cuts for an op that covers its box, and other ops pay nothing for it. */
    OP_CLIPPED,

    /* The barriers. */
    OP_COPY,
    OP_FLOOD,
    OP_BLUR,
};

struct placed_mask {
    const struct mask *mask;
    int32_t x, y;
};

struct placed_image {
    const struct image *image;
    struct image_placement placement;
};

struct placed_blur {
    struct blur blur;
    struct box box; /* not cut to the clip */
};

struct shadow;

/* One drawing command, in one cache line. */
struct op {
    int16_t x0, y0, x1, y1; /* its bounds, cut to the clip but not yet to the layer */
    uint32_t color;         /* premultiplied */
    enum op_kind kind;
    enum op_kind inner; /* what an OP_CLIPPED draws */
    const struct draw_state *state;
    union {
        struct {
            struct shape shape;
            const void *prepared; /* from shape_prepare */
        };
        struct {
            struct point from, to;
        } line;
        struct {
            struct point centre;
            int32_t rx, ry;
        } ellipse;
        struct point by; /* how far OP_COPY moves its pixels */
        struct flood flood;
        const struct placed_image *image;
        struct {
            const struct placed_mask *list;
            uint32_t count;
        } masks;
        struct placed_mask path_mask;
        struct shadow *shadow;
        const struct placed_blur *blur;
    };
};

_Static_assert(sizeof(struct op) <= 64, "a shape with more fields must point to them");

/* Either a change to a layer, or consecutive ops on one layer. */
struct segment {
    struct segment *next;
    uint32_t mark;
    bool draws;
    bool prepares;              /* one of its ops needs render_prepare */
    struct layer_change change; /* a segment that draws uses only the name */
    uint32_t first, end;        /* its ops */
    struct tag_use *tags;
    struct clip_mask *clips;
    struct segment *next_on_target; /* set by transaction_check */
};

struct display_list {
    struct op *ops;
    uint32_t count, capacity;
    struct segment *segments, *last_segment;
    uint64_t commands;
    bool tagged;
    struct arena arena;                     /* holds what ops and segments point to */
    struct arena prepared[THREAD_POOL_MAX]; /* one for each thread that prepares shapes */
    int prepared_count;                     /* how many of those have been used */
    uint64_t last_cost;
};

void display_list_init(struct display_list *list, struct budget *budget);
void display_list_finish(struct display_list *list);

/* Empties the list after a frame of that estimated cost. A large list keeps its memory only if the
 * frame before cost about the same, since the next one is then likely to need it too. */
void display_list_reset(struct display_list *list, uint64_t cost);

/* Takes back what render_prepare has made, so that the frame can be prepared again. */
void display_list_unprepare(struct display_list *list);

/* Makes room for at least one more op. */
bool display_list_grow(struct display_list *list, struct fault *fault);

/* Ends the last segment and starts another. The name is copied, and the caller fills in the rest.
 */
struct segment *display_list_add_segment(struct display_list *list, const char *name, uint32_t mark,
                                         struct fault *fault);

/* Ends the last segment. */
static inline void display_list_close(struct display_list *list)
{
    if (list->last_segment)
        list->last_segment->end = list->count;
}
