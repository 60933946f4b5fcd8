/* A thread of low priority that draws one heavy frame and then exits. It draws on a staging copy of
 * the frame's footprint, so the screen keeps the old picture until the frame is applied. */
#pragma once

#include "scene/render/render.h"

/* Starts as zeros, and can be used for one frame after another. */
struct worker {
    struct render render;
    struct cancel_token cancel;
    int finished_fd;
    bool drawn;    /* it was not refused; valid after worker_collect, like `time` */
    uint64_t time; /* how long it took */

    /* The staging memory is kept for a while, since new pages cost more than copying into them. */
    uint32_t *staging;
    size_t staging_bytes;
    struct budget *staging_budget;
    struct timer staging_expiry;
};

/* Takes a reserved transaction, which the caller may only read until worker_collect returns it.
 * `finished_fd` is the writing end of a pipe. On failure the transaction has the refusal. */
bool worker_start(struct worker *worker, struct transaction *txn, int threads, int finished_fd);

/* Once this returns, the worker reads no layer. It finishes a little later. */
void worker_stop(struct worker *worker);

/* Reads the next worker that has finished from the pipe, and blocks until there is one. */
struct worker *worker_collect(int fd);

/* Frees the staging memory of a worker that is not running. */
void worker_finish(struct worker *worker);
