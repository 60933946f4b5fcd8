/* Prepares and draws a planned frame. */
#pragma once

#include "scene/commit/transaction.h"

enum {
    BINS_OPS = 8192,
    BINS_ENTRIES = 65535,
    BINS_BANDS = LAYER_SIDE_MAX / 8 + 1,
};

/* A batch of ops, sorted by band of rows. A frame of any size passes through in batches. */
struct bins {
    uint32_t ops[BINS_OPS];
    uint32_t entries[BINS_ENTRIES];
    uint32_t first[BINS_BANDS + 1], end[BINS_BANDS + 1];
    bool covered[BINS_BANDS]; /* its first entry replaces all of it */
};

/* How the event loop stops a frame that runs in the background. That frame reads the layers only
 * while it holds the lock and is not stopped, and it never writes to them. */
struct brake {
    atomic_bool stopped;
    pthread_rwlock_t lock;
};

/* How much of each level is for pixels. */
struct caches {
    size_t near_bytes, far_bytes;
};

struct render {
    struct transaction *txn;
    struct crew *crew;
    struct brake *brake; /* NULL on the event loop */
    enum simd_tier simd;
    struct caches caches;
    bool parallel;    /* the frame is worth several threads */
    uint64_t slowest; /* the highest cost of a shape in a heavy frame */
    size_t charge;    /* for the workspaces' scratch */
};

static inline bool render_is_stopped(const struct render *render)
{
    return render->brake && atomic_load_explicit(&render->brake->stopped, memory_order_relaxed);
}

/* On failure the txn has the refusal. Either way render_finish must follow. */
bool render_prepare(struct render *render);
void render_draw(struct render *render);
void render_finish(struct render *render);
