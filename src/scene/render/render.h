/* Prepares and draws the ops of a transaction. */
#pragma once

#include "raster/span/span.h"
#include "scene/commit/transaction.h"
#include "scene/record/effect_cost.h"

enum {
    BINS_OPS = 8192,
    BINS_ENTRIES = 65535,
    BINS_BANDS = LAYER_SIDE_MAX / DAMAGE_TILE + 1,
    TALLY_STRIP = 2 * LAYER_SIDE_MAX,
};

/* A batch of ops, sorted by band of rows. A frame of any size passes through in batches. */
struct bins {
    uint32_t ops[BINS_OPS];
    uint32_t entries[BINS_ENTRIES];
    uint32_t first[BINS_BANDS + 1], end[BINS_BANDS + 1]; /* each band's entries */
    bool covered[BINS_BANDS]; /* the band's first entry replaces all of its pixels */
};

/* For finding the tags that an op covers completely. */
struct tag_tally {
    uint32_t cleared; /* this much of `under` is initialised, and is zero between ops */
    uint32_t seen_count;
    uint32_t under[LAYER_TAG_IDS]; /* for each id, its pixels under the op */
    uint32_t seen[LAYER_TAG_IDS];  /* the ids that have any */
    uint32_t strip[TALLY_STRIP];
};

/* Threads and working memory for drawing one frame at a time. */
struct renderer {
    enum simd_tier simd;
    int max_threads;
    struct damage_policy policy; /* all false for a worker */
    struct thread_pool pool;
    struct workspace workspaces[THREAD_POOL_MAX]; /* one for each of the pool's threads */
    struct bins bins;
    struct tag_tally tally;
    uint32_t strips[][2 * STRIP_WORDS]; /* room for two strips of pixels for each thread */
};

struct renderer *renderer_create(int max_threads, enum simd_tier simd, struct fault *fault);
void renderer_destroy(struct renderer *renderer);

/* Call before parallel work. A renderer that cannot get all of its threads works with fewer. */
void renderer_start_threads(struct renderer *renderer);

/* Lets the event loop stop a worker. The worker never writes to a layer, and it reads one only
 * while it holds the lock and no stop has been requested. */
struct cancel_token {
    atomic_bool requested;
    pthread_rwlock_t layers_lock;
};

/* The drawing of one frame. Set the first three fields; the rest starts as zeros. */
struct render {
    struct transaction *txn;
    struct renderer *renderer;
    struct cancel_token *cancel; /* NULL on the event loop */
    int threads;                 /* that this frame is worth */
    uint64_t slowest;            /* the highest cost of a shape in a heavy frame */
    size_t charge;               /* for the extra scratch memory of the workspaces */
    uint32_t *barrier_memory;    /* enough for any one barrier */
};

static inline bool render_is_cancelled(const struct render *render)
{
    return render->cancel && atomic_load_explicit(&render->cancel->requested, memory_order_relaxed);
}

/* What one thread prepares ops with. */
struct preparer {
    const struct render *render;
    struct workspace *workspace;
    uint32_t *strip;       /* its entry of the renderer's `strips` */
    struct arena *arena;   /* for what drawing needs */
    struct arena *passing; /* for what is needed only while one op or mask is prepared */
};

/* Clears a box of the plane, and returns a pen that draws in it in opaque white. */
static inline struct pen preparer_blank_pen(const struct preparer *preparer, struct plane plane,
                                            struct box box)
{
    const struct render *render = preparer->render;
    span_kernels_for(render->renderer->simd)
        ->fill_box(plane_at(plane, box.x0, box.y0), plane.stride, box.x1 - box.x0, box.y1 - box.y0,
                   0);
    return (struct pen){
        .pixels = plane.words,
        .stride = plane.stride,
        .clip = box,
        .paint.color = 0xffffffff,
        .simd = render->renderer->simd,
        .workspace = preparer->workspace,
    };
}

/* On failure the transaction has the refusal. Call render_finish in either case. */
bool render_prepare(struct render *render);
void render_draw(struct render *render);
void render_finish(struct render *render);
