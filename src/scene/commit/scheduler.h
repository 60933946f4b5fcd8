/* Decides when each committed frame is drawn. A light frame is drawn at once, on the event loop. A
 * heavy one goes to a worker thread. A frame waits while it conflicts with
 *
 *   - a frame that a worker is drawing,
 *   - an earlier waiting frame of its own weight, or
 *   - if it is heavy itself, any waiting light frame.
 *
 * A worker's frame that keeps another waiting for the scene's max_wait is abandoned. */
#pragma once

#include "scene/commit/worker.h"

enum job_state {
    JOB_IDLE,
    JOB_WAITING,
    JOB_RUNNING,
    /* In these states the job has been stopped, but its worker has not returned yet. */
    JOB_INTERRUPTED, /* it will start again */
    JOB_ABANDONED,   /* it will be refused */
    JOB_CANCELLED,   /* its painter has been destroyed */
};

/* Each painter has one, for its committed frame. Set `txn` and `ended`; the rest starts as zeros.
 */
struct job {
    struct worker worker; /* first, so that a finished worker leads to its job */
    struct transaction txn;
    /* Called if scheduler_submit gave COMMIT_RUNNING. `refusal` is NULL if the frame was applied or
     * cancelled. It may submit or cancel any job. */
    void (*ended)(struct job *job, const struct refusal *refusal);
    enum job_state state;
    uint64_t since;      /* when it began to wait, or to run */
    struct job *blocker; /* the job that it waits for; NULL when it should be tried again */
    bool needs_worker;   /* it waits only because the most workers are running */
    struct job *next;
};

struct scheduler {
    struct scene *scene;
    struct job *waiting, *running; /* oldest first */
    int running_count;
    uint64_t serial;       /* of the last frame to start */
    struct watch finished; /* the reading end of a pipe, on which workers report */
    int finished_write_fd;
    struct timer timer;
};

/* Call scheduler_finish even if this fails. */
bool scheduler_init(struct scheduler *scheduler, struct scene *scene, struct fault *fault);

/* Waits for the workers. Every job must be idle or cancelled. */
void scheduler_finish(struct scheduler *scheduler);

/* After COMMIT_REFUSED the cause is in the job's transaction. */
enum commit_result scheduler_submit(struct scheduler *scheduler, struct job *job);

/* Returns false if a worker still has the job. It can then be freed when `ended` is called. */
bool scheduler_cancel(struct scheduler *scheduler, struct job *job);

/* Call before a layer is removed or gets another buffer, unless a frame does that. */
void scheduler_interrupt(struct scheduler *scheduler, const struct layer *layer);
