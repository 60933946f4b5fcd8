#include "scene/commit/scheduler.h"

#include "base/clock.h"
#include "scene/internal.h"

#include <errno.h>
#include <fcntl.h>
#include <string.h>
#include <unistd.h>

/* More workers would take too much of the CPU from the event loop. */
#define WORKERS_MAX 8
/* How long the loop starts waiting frames before it turns to input and clients again. */
#define SLICE (5 * MILLISECOND)

/* Two waiting frames that both name more layers than this keep their order without a comparison. */
#define COMPARED_LAYERS_MAX 32

static bool updates_conflict(const struct layer_update *a, const struct layer_update *b, bool exact)
{
    if (a->rebuilt || b->rebuilt || ((a->changed | a->animated) & (b->changed | b->animated)))
        return true;
    const struct region *one = &a->targets->footprint, *other = &b->targets->footprint;
    if (!exact)
        return region_touches(one, region_bounds(other));
    for (int i = 0; i < other->count; i++)
        if (region_touches(one, other->boxes[i]))
            return true;
    return false;
}

/* Without `exact`, this is quick enough for a long line of jobs, and may see a conflict in error.
 */
static bool conflict(const struct transaction *a, const struct transaction *b, bool exact)
{
    const struct transaction *fewer = a->update_count < b->update_count ? a : b;
    if (!exact && fewer->update_count > COMPARED_LAYERS_MAX)
        return true;
    for (const struct layer_update *update = fewer->updates; update; update = update->next) {
        const struct layer_update *other = transaction_find(fewer == a ? b : a, update);
        if (other && updates_conflict(update, other, exact))
            return true;
    }
    return false;
}

static struct job *find_blocker(const struct scheduler *scheduler, struct job *job)
{
    bool heavy = job->txn.heavy, earlier = true;
    job->needs_worker = false;
    for (struct job *other = scheduler->running; other; other = other->next)
        if (other->state == JOB_RUNNING && conflict(&other->txn, &job->txn, true))
            return other;
    for (struct job *other = scheduler->waiting; other; other = other->next) {
        earlier &= other != job;
        bool goes_first = other->txn.heavy == heavy ? earlier : heavy;
        if (goes_first && (other->needs_worker || conflict(&other->txn, &job->txn, false)))
            return other;
    }
    job->needs_worker = heavy && scheduler->running_count == WORKERS_MAX;
    return job->needs_worker ? scheduler->running : NULL;
}

/* The link that points to the job, or for NULL the end of the list. */
static struct job **link_to(struct job **list, const struct job *job)
{
    while (*list != job)
        list = &(*list)->next;
    return list;
}

static void enter(struct job **list, struct job *job, enum job_state state)
{
    *link_to(list, NULL) = job;
    job->next = NULL;
    job->state = state;
    job->since = clock_now();
}

static void leave(struct job **list, struct job *job)
{
    *link_to(list, job) = job->next;
    job->state = JOB_IDLE;
}

/* Has the jobs that wait for this one tried again, later in this round of the loop. */
static void unblock(struct scheduler *scheduler, const struct job *job)
{
    for (struct job *other = scheduler->waiting; other; other = other->next)
        if (other->blocker == job || other->needs_worker)
            other->blocker = NULL;
    if (scheduler->waiting)
        loop_arm(scheduler->scene->loop, &scheduler->timer, 0);
}

/* A running frame's new tags have no pixels on the layer yet, so their names would look unused. */
static void protect_running_tags(const struct scheduler *scheduler, const struct transaction *txn)
{
    for (const struct job *job = scheduler->running; job; job = job->next) {
        for (const struct layer_update *update = txn->updates; update; update = update->next) {
            const struct layer_update *other = transaction_find(&job->txn, update);
            for (uint32_t id = 1; job->state == JOB_RUNNING && other && id < other->tags.capacity;
                 id++)
                if (other->tags.used[id])
                    other->layer->tags.slots[id].frame = txn->serial;
        }
    }
}

static bool draw_now(struct transaction *txn, uint64_t start)
{
    struct render render = {.txn = txn, .renderer = txn->scene->renderer};
    bool prepared = render_prepare(&render);
    if (prepared) {
        transaction_begin_writing(txn);
        render_draw(&render);
    }
    render_finish(&render);
    if (prepared)
        transaction_apply(txn, start);
    return prepared;
}

enum commit_result scheduler_submit(struct scheduler *scheduler, struct job *job)
{
    struct transaction *txn = &job->txn;
    uint64_t start = clock_now();
    bool good = transaction_check(txn);
    job->blocker = good ? find_blocker(scheduler, job) : NULL;
    if (job->blocker) {
        if (job->state != JOB_WAITING)
            enter(&scheduler->waiting, job, JOB_WAITING);
        loop_arm(scheduler->scene->loop, &scheduler->timer, 0);
        return COMMIT_RUNNING;
    }
    if (job->state == JOB_WAITING)
        leave(&scheduler->waiting, job);
    txn->serial = ++scheduler->serial;
    protect_running_tags(scheduler, txn);
    good = good && transaction_reserve(txn);
    int threads = txn->scene->config.threads / (scheduler->running_count + 1);
    if (good && txn->heavy &&
        worker_start(&job->worker, txn, threads, scheduler->finished_write_fd)) {
        enter(&scheduler->running, job, JOB_RUNNING);
        scheduler->running_count++;
        return COMMIT_RUNNING;
    }
    good = good && !txn->heavy && draw_now(txn, start);
    transaction_release(txn);
    return good ? COMMIT_APPLIED : COMMIT_REFUSED;
}

/* The layers may have changed since the job was checked, so it starts from the beginning. */
static void resubmit(struct scheduler *scheduler, struct job *job)
{
    transaction_release(&job->txn);
    unblock(scheduler, job);
    enum commit_result result = scheduler_submit(scheduler, job);
    if (result != COMMIT_RUNNING)
        job->ended(job, result == COMMIT_REFUSED ? &job->txn.refusal : NULL);
}

static void stop(struct scheduler *scheduler, struct job *job, enum job_state state)
{
    worker_stop(&job->worker);
    job->state = state;
    unblock(scheduler, job);
}

/* Abandons a running job that has kept another waiting for too long. Returns when to look again. */
static uint64_t enforce_max_wait(struct scheduler *scheduler, uint64_t now)
{
    uint64_t next = UINT64_MAX;
    for (const struct job *job = scheduler->waiting; job; job = job->next) {
        struct job *blocker = job->blocker;
        if (!blocker)
            return now;
        if (blocker->state != JOB_RUNNING)
            continue;
        uint64_t due = (job->since > blocker->since ? job->since : blocker->since) +
                       scheduler->scene->config.max_wait;
        if (due <= now) {
            stop(scheduler, blocker, JOB_ABANDONED);
            return now;
        }
        next = due < next ? due : next;
    }
    return next;
}

static void try_waiting_jobs(void *data)
{
    struct scheduler *scheduler = data;
    uint64_t start = clock_now(), now = start;
    for (; now - start < SLICE; now = clock_now()) {
        /* The search restarts each time, since `ended` may have changed the list. */
        struct job *job = scheduler->waiting;
        while (job && job->blocker)
            job = job->next;
        if (!job)
            break;
        job->blocker = find_blocker(scheduler, job);
        if (!job->blocker)
            resubmit(scheduler, job);
    }
    uint64_t next = enforce_max_wait(scheduler, now);
    if (next == UINT64_MAX)
        loop_disarm(scheduler->scene->loop, &scheduler->timer);
    else
        loop_arm(scheduler->scene->loop, &scheduler->timer, next);
}

static void on_worker_finished(void *data, uint32_t events)
{
    (void)events;
    struct scheduler *scheduler = data;
    struct job *job = (struct job *)worker_collect(scheduler->finished.fd);
    struct transaction *txn = &job->txn;
    enum job_state state = job->state;
    leave(&scheduler->running, job);
    scheduler->running_count--;
    if (state == JOB_INTERRUPTED) {
        display_list_unprepare(txn->list);
        resubmit(scheduler, job);
        return;
    }
    bool applied = state == JOB_RUNNING && job->worker.drawn && transaction_fits(txn);
    if (applied) {
        transaction_begin_writing(txn);
        transaction_apply(txn, clock_now() - job->worker.time);
    } else if (state == JOB_ABANDONED) {
        txn->scene->stats.abandoned_frames++;
        txn->refusal.mark = txn->list->last_segment->mark;
        fault_set(&txn->refusal.fault, FAULT_LIMIT,
                  "the frame was abandoned: it kept another client's frame waiting for over %g s",
                  (double)txn->scene->config.max_wait / SECOND);
    }
    transaction_release(txn);
    unblock(scheduler, job);
    job->ended(job, applied || state == JOB_CANCELLED ? NULL : &txn->refusal);
}

bool scheduler_init(struct scheduler *scheduler, struct scene *scene, struct fault *fault)
{
    int ends[2] = {-1, -1};
    bool opened = pipe2(ends, O_CLOEXEC) == 0;
    *scheduler = (struct scheduler){
        .scene = scene,
        .finished = {ends[0], on_worker_finished, scheduler},
        .finished_write_fd = ends[1],
        .timer = {.fire = try_waiting_jobs, .data = scheduler},
    };
    return (opened && loop_watch(scene->loop, &scheduler->finished, EPOLLIN)) ||
           fault_set(fault, FAULT_SYSTEM, "cannot watch a pipe: %s", strerror(errno));
}

void scheduler_finish(struct scheduler *scheduler)
{
    if (scheduler->finished.fd < 0)
        return;
    while (scheduler->running)
        on_worker_finished(scheduler, 0);
    loop_disarm(scheduler->scene->loop, &scheduler->timer);
    loop_unwatch(scheduler->scene->loop, &scheduler->finished);
    close(scheduler->finished.fd);
    close(scheduler->finished_write_fd);
}

bool scheduler_cancel(struct scheduler *scheduler, struct job *job)
{
    if (job->state == JOB_WAITING) {
        unblock(scheduler, job);
        leave(&scheduler->waiting, job);
        transaction_release(&job->txn);
    } else if (job->state != JOB_IDLE) {
        stop(scheduler, job, JOB_CANCELLED);
    }
    return job->state == JOB_IDLE;
}

void scheduler_interrupt(struct scheduler *scheduler, const struct layer *layer)
{
    for (struct job *job = scheduler->running; job; job = job->next)
        for (const struct layer_update *update = job->txn.updates; update; update = update->next)
            if (job->state == JOB_RUNNING && update->old == layer)
                stop(scheduler, job, JOB_INTERRUPTED);
}
