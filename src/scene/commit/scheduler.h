/* Decides when each committed frame is drawn. A light frame is drawn at once, on the event loop. A
 * heavy one goes to a worker, and frames that overlap it wait. */
#pragma once

#include "scene/commit/worker.h"

enum {
    SCHEDULER_WORKERS = 8
};

enum job_state {
    JOB_IDLE,
    JOB_WAITING,
    JOB_RUNNING,
    /* These three have been stopped, and wait for their worker to let go. */
    JOB_INTERRUPTED, /* it will start again */
    JOB_ABANDONED,   /* it will be refused */
    JOB_CANCELLED,   /* its painter is gone */
};

struct job {
    struct transaction txn;
    /* For a job that was not over when scheduler_submit returned. `refusal` is NULL if it was
     * applied or cancelled. */
    void (*ended)(struct job *job, const struct refusal *refusal);
    enum job_state state;
    uint64_t since; /* when it began to wait, or to run */
    bool overdue;   /* it has waited for longer than the max_wait */
    bool lacks_worker;
    uint64_t ticket; /* its place in the line */
    /* What comparisons have found, so that they are not made again. */
    const struct job *blocker; /* a waiter that it must not pass, or NULL */
    struct comparison {
        uint64_t serial; /* of the frame that ran in this slot */
        bool conflicts;
    } compared[SCHEDULER_WORKERS];
    struct job *next;
};

struct scheduler_slot {
    struct worker *worker; /* or NULL */
    struct job *job;       /* or NULL */
    uint64_t idle_since;
};

struct scheduler {
    struct scene *scene;
    struct watch wake;
    struct timer timer;
    struct job *waiting; /* earliest first */
    struct job *cursor;  /* the next to be looked at, if a pass along the line is under way */
    bool changed;        /* since that pass began */
    uint64_t tickets;
    uint64_t work; /* that transaction_conflicts has done */
    int busy_slots;
    struct scheduler_slot slots[SCHEDULER_WORKERS];
};

bool scheduler_init(struct scheduler *scheduler, struct scene *scene, struct fault *fault);

/* Every job must be over or cancelled. */
void scheduler_finish(struct scheduler *scheduler);

/* The txn that is being drawn in that slot, or NULL. */
const struct transaction *scheduler_running(const struct scheduler *scheduler, int slot);

/* A refusal is in the job's txn. */
enum commit_result scheduler_submit(struct scheduler *scheduler, struct job *job);

/* False if a worker still has the job: `ended` will say when it can be freed. */
bool scheduler_cancel(struct scheduler *scheduler, struct job *job);

/* Call before a layer goes, or gets another buffer, other than by a frame. */
void scheduler_interrupt(struct scheduler *scheduler, const struct layer *layer);
