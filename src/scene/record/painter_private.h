/* The fields of a painter, for the files that implement scene/painter.h. */
#pragma once

#include "scene/commit/scheduler.h"
#include "scene/record/clip_stack.h"
#include "scene/record/path_masks.h"

enum {
    PAINTER_STOPS_MAX = 256,
    PAINTER_DASHES_MAX = 64,
};

struct painter {
    struct display_list list;
    uint32_t color;   /* premultiplied */
    struct box clip;  /* `clip_box`, cut to the bounds of the shape clips */
    bool has_effects; /* ops must go through effects_add_op */
    uint32_t mark;
    struct style style;

    /* The copies of the drawing state that this frame's ops point to. Each pointer is NULL until an
     * op needs it, and again after that part of the state changes. Only an OP_SHAPE needs the
     * style, so a change to that leaves `state` for the other ops. */
    const struct draw_state *state;
    struct draw_state recorded;
    struct segment *segment;

    char layer[SCENE_NAME_MAX + 1], tag[SCENE_NAME_MAX + 1];
    double dashes[PAINTER_DASHES_MAX];
    struct gradient_spec gradient; /* it has no stops while the colour is in use */
    struct gradient_stop stops[PAINTER_STOPS_MAX];

    struct box clip_box; /* within the largest layer */
    struct clip_stack clips;

    struct shadow_style {
        uint32_t color; /* premultiplied; 0 for no shadow */
        struct point offset;
        double sigma;
        struct blur blur;
    } shadow;
    struct group {
        bool open;
        struct box box;
        struct shadow *shadow; /* the one that the next op may join, or NULL */
        uint32_t shadow_op;    /* its place in the list */
    } group;

    struct scene *scene;
    struct painter_config config;
    struct account *account;
    struct resources resources;
    struct path_masks path_masks;
    struct job job;
    bool destroyed; /* but a worker thread still has its frame */
};
