/* What a committed frame will do, worked out before anything changes. It goes through
 *
 *   transaction_check    checks names and rights; finds the footprint and the cost
 *   transaction_reserve   gets the memory for layers and tags
 *   render_prepare flattens shapes; the last segment that can fail
 *   render_draw    draws, on the layers or on shadows of them
 *   transaction_apply   makes it the scene's
 *
 * and transaction_release ends it at any point. The two render_ steps may be on another thread. */
#pragma once

#include "scene/layers/stack.h"
#include "scene/record/display_list.h"

enum {
    TRANSACTION_BUCKETS = 512
};

/* A layer at one size. A resize starts another, which takes over the picture. */
struct render_target {
    struct render_target *next;
    struct box bounds;
    struct box inherited; /* from the target before */
    bool has_new_buffer;  /* its buffer is new, and the txn's until that is applied */
    struct layer_buffer *buffer;
    struct plane pixels, ids; /* where drawing goes: the buffer, or a shadow */
    bool staged;
    struct segment *segments, *last_segment;
    uint32_t mean_height;    /* of its ops */
    uint64_t painted;        /* roughly how many pixels its ops fill, counting each time */
    struct region footprint; /* all that may be read or written */
    struct region damage;    /* what is written; floods add theirs as they are drawn */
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
struct layer_update {
    struct layer_update *next, *next_in_bucket;
    const char *name;
    uint32_t hash;
    uint32_t mark;       /* of the command to blame if there is no memory */
    struct layer *old;   /* what has the name now, or NULL */
    struct layer *layer; /* what will have it: `old`, or a new layer once that is reserved */
    bool base;
    bool exists;   /* after the frame */
    bool created;  /* by the frame, whether or not there is an old one */
    bool adjusted; /* its settings are changed */
    bool rebuilt;  /* it is created, removed or given another buffer */
    uint32_t creation_order;
    struct layer_settings settings;
    enum cover cover;
    struct render_target *targets, *last_target;
    struct tag_state tags;
};

struct transaction {
    struct scene *scene;
    struct display_list *list;
    struct account *account; /* the painter's */
    uid_t user;
    struct arena arena;
    struct layer_update *updates;
    uint32_t update_count;
    uint32_t created_count, buffers; /* new ones */
    int more_layers;
    uint64_t serial;
    uint64_t cost; /* nanoseconds; only rough once the frame is known to be heavy */
    bool heavy;
    uint64_t hidden;
    struct refusal refusal;
    struct layer_update *buckets[TRANSACTION_BUCKETS]; /* the updates, by name */
};

bool transaction_check(struct transaction *txn);

/* The txn's update of the layer that another txn's update is of, or NULL. */
const struct layer_update *transaction_find(const struct transaction *txn,
                                            const struct layer_update *update);

/* Adds to `work` the names and boxes that it compared: only the txn with fewer names is walked. */
bool transaction_conflicts(const struct transaction *a, const struct transaction *b,
                           uint64_t *work);
bool transaction_uses(const struct transaction *txn, const struct layer *layer);

bool transaction_reserve(struct transaction *txn);

/* Whether the layers that it adds are within the limits, which others may have used up since. */
bool transaction_fits(struct transaction *txn);

/* Call before the first write to a layer. */
void transaction_open(struct transaction *txn);

/* Also reports the damage, and counts the time since `start`. */
void transaction_apply(struct transaction *txn, uint64_t start);

/* The last three steps, on the event loop. */
bool transaction_run(struct transaction *txn, uint64_t start);
void transaction_release(struct transaction *txn);

/* Sets the footprint and the damage, and adds to the txn's cost. */
void transaction_measure(struct transaction *txn, struct layer_update *update,
                         struct render_target *target);
