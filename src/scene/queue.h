/* Decides when each committed frame is drawn. A light frame is drawn at once, on the event loop. A
 * heavy one goes to a runner, and frames that overlap it wait. */
#pragma once

#include "scene/runner.h"

enum {
    QUEUE_RUNNERS = 8
};

enum job_state {
    JOB_IDLE,
    JOB_WAITING,
    JOB_RUNNING,
    /* These three have been stopped, and wait for their runner to let go. */
    JOB_INTERRUPTED, /* it will start again */
    JOB_ABANDONED,   /* it will be refused */
    JOB_CANCELLED,   /* its painter is gone */
};

struct job {
    struct plan plan;
    /* For a job that was not over when queue_submit returned. `refusal` is NULL if it was applied
     * or cancelled. */
    void (*ended)(struct job *job, const struct refusal *refusal);
    enum job_state state;
    uint64_t since; /* when it began to wait, or to run */
    bool overdue;   /* it has waited for longer than the patience */
    bool lacks_runner;
    uint64_t ticket; /* its place in the line */
    /* What comparisons have found, so that they are not made again. */
    const struct job *blocker; /* a waiter that it must not pass, or NULL */
    struct comparison {
        uint64_t serial; /* of the frame that ran in this slot */
        bool conflicts;
    } compared[QUEUE_RUNNERS];
    struct job *next;
};

struct queue_slot {
    struct runner *runner; /* or NULL */
    struct job *job;       /* or NULL */
    uint64_t idle_since;
};

struct queue {
    struct scene *scene;
    struct watch wake;
    struct timer timer;
    struct job *waiting; /* earliest first */
    struct job *cursor;  /* the next to be looked at, if a pass along the line is under way */
    bool changed;        /* since that pass began */
    uint64_t tickets;
    uint64_t work; /* that plan_conflicts has done */
    int busy_slots;
    struct queue_slot slots[QUEUE_RUNNERS];
};

bool queue_init(struct queue *queue, struct scene *scene, struct fault *fault);

/* Every job must be over or cancelled. */
void queue_finish(struct queue *queue);

/* The plan that is being drawn in that slot, or NULL. */
const struct plan *queue_running(const struct queue *queue, int slot);

/* A refusal is in the job's plan. */
enum commit_result queue_submit(struct queue *queue, struct job *job);

/* False if a runner still has the job: `ended` will say when it can be freed. */
bool queue_cancel(struct queue *queue, struct job *job);

/* Call before a layer goes, or gets another sheet, other than by a frame. */
void queue_interrupt(struct queue *queue, const struct layer *layer);
