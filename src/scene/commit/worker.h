/* A thread of low priority that draws heavy frames, one at a time, on shadows of their layers. */
#pragma once

#include "scene/render/render.h"

struct worker;

/* It writes to `wake_fd`, an eventfd, whenever it is done with a frame. */
struct worker *worker_create(const struct scene *scene, int wake_fd, struct fault *fault);

/* Waits for the thread, so it should be done or stopped. */
void worker_destroy(struct worker *worker);

/* Takes a reserved txn, which the caller may then only read until worker_is_done. */
bool worker_start(struct worker *worker, struct transaction *txn);

/* From its return on, the worker reads no layer. It is done a little later. */
void worker_stop(struct worker *worker);

/* Once it is, `drawn` says whether it got to the end, and `time` how long it took. */
bool worker_is_done(struct worker *worker, bool *drawn, uint64_t *time);
