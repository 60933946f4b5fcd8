/* The painter as its own files see it. */
#pragma once

#include "scene/queue.h"
#include "scene/resource.h"

enum {
    PAINTER_STOPS_MAX = 256
};

struct painter {
    struct frame frame;
    uint32_t color;  /* premultiplied */
    struct box clip; /* within the largest layer */
    /* Not next to the colour: one load of both would stall on the store that has just set one. */
    uint32_t mark;
    struct style style;

    /* The state as this frame's ops point to it. Each is NULL until an op needs it, and again after
     * that state changes. */
    const struct look *look;
    const struct style *look_style;
    const struct shader *look_shader;
    const struct tag_use *look_tag;
    struct step *run;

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
    bool gone; /* destroyed, but a runner still has its frame */
};
