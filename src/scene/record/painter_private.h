/* The painter as its own files see it. */
#pragma once

#include "scene/commit/scheduler.h"
#include "scene/record/resource.h"

enum {
    PAINTER_STOPS_MAX = 256
};

struct painter {
    struct display_list list;
    uint32_t color;  /* premultiplied */
    struct box clip; /* within the largest layer */
    /* Not next to the colour: one load of both would stall on the store that has just set one. */
    uint32_t mark;
    struct style style;

    /* The state as this frame's ops point to it. Each is NULL until an op needs it, and again after
     * that state changes. */
    const struct draw_state *state;
    struct draw_state recorded;
    struct segment *segment;

    char layer[SCENE_NAME_MAX + 1], tag[SCENE_NAME_MAX + 1];
    double *dashes;
    uint32_t dash_capacity;
    struct gradient_spec gradient; /* with no stops while the colour is in use */
    struct gradient_stop stops[PAINTER_STOPS_MAX];

    struct scene *scene;
    struct painter_config config;
    struct account *account;
    struct resources resources;
    struct job job;
    bool gone; /* destroyed, but a worker still has its frame */
};
