/* A thread for an output whose calls block: an SPI panel can take a tenth of a second for a frame,
 * and e-paper seconds. It makes one call at a time. */
#pragma once

#include "display/output.h"

struct flusher;

/* `done` is called from the event loop after each call. For a flip it has the result and errno. */
typedef void flusher_done(void *data, enum flip_result result, int error);

/* Returns NULL on failure. */
struct flusher *flusher_create(struct loop *loop, struct output *output, flusher_done *done,
                               void *data);

/* Waits for a call that is running, whose `done` then does not come. */
void flusher_destroy(struct flusher *flusher);

/* Each starts the output's call of that name. The last call's `done` must have come. */
void flusher_prepare(struct flusher *flusher);
void flusher_flip(struct flusher *flusher, int buffer, const struct clips *damage);

/* Waits until the thread has left the output alone. `done` still comes. */
void flusher_wait(struct flusher *flusher);
