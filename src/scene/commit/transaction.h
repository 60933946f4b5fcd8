/* A transaction works out all that a committed frame will do before anything changes, so that the
 * frame is applied whole or not at all. Its steps are:
 *
 *   transaction_check     checks names and rights, and finds the area and the cost
 *   transaction_reserve   allocates layers, buffers, tags and damage tiles
 *   render_prepare        flattens shapes; this is the last step that can fail
 *   render_draw           draws on the layers, or for a heavy frame on staging copies of them
 *   transaction_apply     puts the result in the scene
 *
 * transaction_release ends it after any step. A worker thread may run the two render_ steps. */
#pragma once

#include "scene/layers/stack.h"
#include "scene/record/display_list.h"

enum {
    TRANSACTION_BUCKETS = 512
};

/* A layer at one size, with the ops that draw on it. A resize in the middle of a frame starts
 * another target, which begins with the picture of the one before. */
struct render_target {
    struct render_target *next;
    struct box bounds;
    struct box inherited; /* the part that is copied from the target before */
    bool has_new_buffer;  /* the transaction owns `buffer` until it is applied */
    bool staged;          /* `pixels` and `ids` are a staging copy, and not the buffer's own */
    struct layer_buffer *buffer;
    struct plane pixels, ids; /* where drawing goes */
    struct segment *segments, *last_segment;
    uint32_t op_count, mean_height; /* of its ops */
    uint64_t painted;               /* roughly how many pixels its ops fill, overdraw included */
    /* What drawing has written. Only a layer's last target has tiles, and only if it has ops. */
    struct damage damage;
    struct region footprint; /* all that may be read or written */
};

/* A layer's tag counts while a frame draws. A light frame changes the layer's own counts. A heavy
 * frame changes a copy, and the difference is added to the layer's when it is applied. */
struct tag_state {
    uint32_t *counts; /* NULL if the frame does not affect tags */
    uint32_t *before; /* for a heavy frame: the counts when it began */
    bool *used;       /* for a heavy frame: whether it draws with each id */
    uint32_t capacity;
    struct box extent;
};

/* All that a frame does under one layer name. */
struct layer_update {
    struct layer_update *next, *next_in_bucket;
    const char *name;
    uint32_t hash;
    uint32_t mark;       /* of the command to blame if memory runs out */
    struct layer *old;   /* the layer that has the name before the frame, or NULL */
    struct layer *layer; /* the one that has it afterwards: `old`, or a new one once reserved */
    bool base;
    bool exists;             /* after the frame */
    bool created;            /* by the frame, perhaps after it removed the old one */
    bool rebuilt;            /* the layer is created, removed or given a new buffer */
    bool claimed;            /* the painter becomes one of the layer's creators */
    struct creator *creator; /* reserved for that, unless it is one already */
    uint32_t creation_order;
    struct layer_settings settings;
    unsigned changed;  /* the enum layer_field bits of the settings that the frame changes */
    unsigned animated; /* and of those that it starts a motion on */
    struct motion motions[LAYER_MOTIONS]; /* those that are `running` are to be started */
    bool sets_opaque, opaque; /* whether the frame sets the layer's `opaque`, and to what */
    struct render_target *targets, *last_target;
    struct tag_state tags;
};

struct transaction {
    struct scene *scene;
    struct display_list *list;
    const struct painter *painter;
    struct account *account; /* the painter's */
    uid_t user;
    bool splash;
    struct arena arena;
    struct layer_update *updates;
    uint32_t update_count, created_count, buffer_count;
    int more_layers; /* how many the frame adds to the scene, less those that it removes */
    uint64_t serial;
    uint64_t cost; /* nanoseconds; only rough once the frame is known to be heavy */
    bool heavy;
    uint64_t hidden; /* for scene_stats */
    struct refusal refusal;
    struct layer_update *buckets[TRANSACTION_BUCKETS]; /* a hash table of the updates, by name */
};

/* The calls that return false leave the cause in `refusal`. */
bool transaction_check(struct transaction *txn);

/* Whether there is room for the layers that it adds. transaction_check asks this too, but other
 * frames may take the room while a heavy one is drawn. */
bool transaction_fits(struct transaction *txn);

/* Parts of transaction_check, for a change to a layer: whether it would leave an existing layer as
 * it is, whether it is allowed, and what it does to the update's settings and motions. */
bool layer_change_is_idle(const struct layer_update *update, const struct layer_change *change);
bool layer_change_check(const struct layer_update *update, const struct layer_change *change,
                        struct fault *fault);
void layer_change_follow(struct layer_update *update, const struct layer_change *change);

/* Part of transaction_check: finds a target's footprint, and adds to the cost. */
void transaction_measure(struct transaction *txn, struct layer_update *update,
                         struct render_target *target);

/* The transaction's update for the same layer name as another's update, or NULL. */
const struct layer_update *transaction_find(const struct transaction *txn,
                                            const struct layer_update *other);

bool transaction_reserve(struct transaction *txn);

/* Marks its saved layers as changing. Call this before the first write to a layer. */
void transaction_begin_writing(struct transaction *txn);

/* Also reports the damage. `start` is when work on the frame began, for the statistics. */
void transaction_apply(struct transaction *txn, uint64_t start);

/* Frees what was reserved and not applied. The transaction can then be checked again. */
void transaction_release(struct transaction *txn);
