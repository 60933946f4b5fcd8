/* A frame as it is recorded: an array of ops, and the steps that say which layer they are for. */
#pragma once

#include "base/thread_pool.h"
#include "scene/painter.h"

struct tag_use {
    struct tag_use *next;
    uint32_t id; /* in the layer's table, once the frame is planned */
    uint32_t mark;
    char name[];
};

/* The drawing state, shared by the ops that were recorded under it. */
struct draw_state {
    const struct style *style;
    const struct shader *shader; /* or NULL */
    const struct tag_use *tag;   /* or NULL */
};

/* An op's kind is a shape_kind, or one of these. The first are the commonest exact shapes: a small
 * one is drawn in less time than the calls of shape.h would take to measure and prepare it. */
enum op_kind {
    OP_LINE = SHAPE_PATH + 1,
    OP_ELLIPSE,
    OP_FILLED_ELLIPSE,
    OP_BLEND, /* all of its box, in a translucent paint */
    OP_FILL,  /* and in an opaque one */
    OP_CLEAR,
    OP_IMAGE,
    OP_MASKS,
    OP_COPY, /* from here on they read pixels outside their own rows, and are drawn whole */
    OP_FLOOD,
};

struct placed_mask {
    const struct mask *mask;
    int32_t x, y;
};

struct placed_image {
    const struct image *image;
    struct image_placement placement;
};

/* One cache line. */
struct op {
    int16_t x0, y0, x1, y1; /* its bounds, cut to the clip but not yet to the layer */
    uint32_t color;         /* premultiplied */
    uint32_t mark;
    const struct draw_state *state;
    const void *prepared;
    union {
        struct shape shape;
        struct {
            uint8_t kind;
            union {
                struct {
                    struct point from, to;
                } line;
                struct {
                    struct point centre;
                    int32_t rx, ry;
                } ellipse;
                struct point by; /* OP_COPY */
                struct flood flood;
                const struct placed_image *image;
                struct {
                    const struct placed_mask *list;
                    uint32_t count;
                } masks;
            };
        };
    };
};

/* A change to a layer, or a run of ops on one. */
struct segment {
    struct segment *next;
    uint32_t mark;
    bool draws;
    bool prepares;              /* one of its ops needs render_prepare */
    struct layer_change change; /* a run has only the name */
    uint32_t first, end;        /* a run's ops */
    struct tag_use *tags;
    struct segment *next_on_target; /* on the same target, once the frame is planned */
};

struct display_list {
    struct op *ops;
    uint32_t count, capacity;
    struct segment *segments, *last_segment;
    uint64_t commands;
    bool tagged;
    struct arena arena;              /* what ops and steps point to */
    struct arena prepared[CREW_MAX]; /* one for each thread that prepares shapes */
    int prepared_count;              /* that have been used */
    uint64_t last_cost;
};

void display_list_init(struct display_list *list, struct budget *budget);
void display_list_finish(struct display_list *list);

/* Empties it. Much memory is kept only while frames cost about the same as the one before. */
void display_list_reset(struct display_list *list, uint64_t cost);

/* Makes room for at least one more op. */
bool display_list_grow(struct display_list *list, struct fault *fault);

/* The caller fills in the rest. The name is copied. */
struct segment *display_list_add_segment(struct display_list *list, const char *name, uint32_t mark,
                                         struct fault *fault);

/* Ends the last segment. */
static inline void display_list_close(struct display_list *list)
{
    if (list->last_segment)
        list->last_segment->end = list->count;
}
