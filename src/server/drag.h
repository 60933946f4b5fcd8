/* Turns a press on a layer that can be dragged into scrolling, and its release into a fling. */
#pragma once

#include "input/input.h"
#include "scene/scene.h"

struct press;
struct server;

enum {
    DRAG_SAMPLES = 16
};

/* Part of a press. It starts as zeros. */
struct drag {
    unsigned axes; /* that the press may drag its layer along; 0 for an ordinary press */
    bool active;
    struct point applied; /* the layer has followed the finger up to here */
    struct {
        struct point at;
        uint64_t time;
    } samples[DRAG_SAMPLES]; /* a ring of the latest places, for the speed at the release */
    uint64_t sample_count;
};

/* For a new press on that layer. Returns false if no client should get it, as it has only caught a
 * fling, or has come down beside a finger that is dragging. */
bool drag_begin(struct server *server, struct press *press, const struct layer_info *layer);

/* Takes each of the press's events, after press_update. Returns true for the one at which it turns
 * into a drag. */
bool drag_update(struct server *server, struct press *press, const struct input_pointer *event);
