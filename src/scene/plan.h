/* What a committed frame will do, worked out before anything changes. It goes through
 *
 *   plan_survey    checks names and rights; finds the reach and the cost
 *   plan_reserve   gets the memory for layers and tags
 *   render_prepare flattens shapes; the last step that can fail
 *   render_draw    draws, on the layers or on shadows of them
 *   plan_publish   makes it the scene's
 *
 * and plan_release ends it at any point. The two render_ steps may be on another thread. */
#pragma once

#include "scene/frame.h"
#include "scene/stack.h"

enum {
    PLAN_BUCKETS = 512
};

/* A layer at one size. A resize starts another, which takes over the picture. */
struct canvas {
    struct canvas *next;
    struct box bounds;
    struct box inherited; /* from the canvas before */
    bool fresh;           /* its sheet is new, and the plan's until that is applied */
    struct sheet *sheet;
    struct plane pixels, ids; /* where drawing goes: the sheet, or a shadow */
    bool shadowed;
    struct step *runs, *last_run;
    uint32_t mean_height; /* of its ops */
    uint64_t painted;     /* roughly how many pixels its ops fill, counting each time */
    struct region reach;  /* all that may be read or written */
    struct region damage; /* what is written; floods add theirs as they are drawn */
};

/* The tags of a layer, as a frame changes them. */
struct tag_state {
    uint32_t *counts; /* NULL if the frame has nothing to do with tags */
    uint32_t *before; /* if `counts` is a copy, how it began */
    bool *asked;      /* and then also, for each id, whether the frame draws with it */
    uint32_t capacity;
    struct box extent;
};

enum cover {
    COVER_SAME,
    COVER_OPAQUE,
    COVER_UNKNOWN
};

/* All that a frame does under one layer name. */
struct draft {
    struct draft *next, *next_in_bucket;
    const char *name;
    uint32_t hash;
    uint32_t mark;       /* of the command to blame if there is no memory */
    struct layer *old;   /* what has the name now, or NULL */
    struct layer *layer; /* what will have it: `old`, or a new layer once that is reserved */
    bool base;
    bool exists;   /* after the frame */
    bool created;  /* by the frame, whether or not there is an old one */
    bool adjusted; /* its settings are changed */
    bool rebuilt;  /* it is created, removed or given another sheet */
    uint32_t birth;
    struct layer_settings settings;
    enum cover cover;
    struct canvas *canvases, *last_canvas;
    struct tag_state tags;
};

struct plan {
    struct scene *scene;
    struct frame *frame;
    struct account *account; /* the painter's */
    uid_t user;
    struct arena arena;
    struct draft *drafts;
    uint32_t draft_count;
    uint32_t births, sheets; /* new ones */
    int more_layers;
    uint64_t serial;
    uint64_t cost; /* nanoseconds; only rough once the frame is known to be heavy */
    bool heavy;
    uint64_t hidden;
    struct refusal refusal;
    struct draft *buckets[PLAN_BUCKETS]; /* the drafts, by name */
};

bool plan_survey(struct plan *plan);

/* The plan's draft of the layer that another plan's draft is of, or NULL. */
const struct draft *plan_namesake(const struct plan *plan, const struct draft *draft);

/* Adds to `work` the names and boxes that it compared: only the plan with fewer names is walked. */
bool plan_conflicts(const struct plan *a, const struct plan *b, uint64_t *work);
bool plan_uses(const struct plan *plan, const struct layer *layer);

bool plan_reserve(struct plan *plan);

/* Whether the layers that it adds are within the limits, which others may have used up since. */
bool plan_fits(struct plan *plan);

/* Call before the first write to a layer. */
void plan_open(struct plan *plan);

/* Also reports the damage, and counts the time since `start`. */
void plan_publish(struct plan *plan, uint64_t start);

/* The last three steps, on the event loop. */
bool plan_run(struct plan *plan, uint64_t start);
void plan_release(struct plan *plan);

/* Sets the reach and the damage, and adds to the plan's cost. */
void plan_measure(struct plan *plan, struct draft *draft, struct canvas *canvas);
