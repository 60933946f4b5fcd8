#include "scene/commit/scheduler.h"

#include "base/clock.h"
#include "scene/internal.h"

#include <errno.h>
#include <string.h>
#include <sys/eventfd.h>
#include <unistd.h>

/* How long waiting frames may hold the event loop at a stretch. */
#define SLICE (5 * MILLISECOND)
/* How long a worker keeps its threads and its shadow with nothing to do. */
#define WORKER_LINGER (500 * MILLISECOND)

/* How much comparing with other waiters one decision may take. Past this, a frame waits its turn as
 * though it overlapped, which is always safe. */
#define WORK_MAX 10000

static bool is_running(const struct scheduler_slot *slot)
{
    return slot->job && slot->job->state == JOB_RUNNING;
}

const struct transaction *scheduler_running(const struct scheduler *scheduler, int slot)
{
    return is_running(&scheduler->slots[slot]) ? &scheduler->slots[slot].job->txn : NULL;
}

static uint64_t oldest_serial(const struct scheduler *scheduler)
{
    uint64_t oldest = UINT64_MAX;
    for (int i = 0; i < SCHEDULER_WORKERS && scheduler->busy_slots; i++)
        if (is_running(&scheduler->slots[i]) && scheduler->slots[i].job->txn.serial < oldest)
            oldest = scheduler->slots[i].job->txn.serial;
    return oldest;
}

static bool draw_in_background(struct scheduler *scheduler, struct job *job)
{
    struct scheduler_slot *slot = scheduler->slots;
    while (slot->job)
        slot++;
    if (!slot->worker)
        slot->worker = worker_create(scheduler->scene, scheduler->wake.fd, &job->txn.refusal.fault);
    if (!slot->worker || !worker_start(slot->worker, &job->txn))
        return false;
    slot->job = job;
    scheduler->busy_slots++;
    job->state = JOB_RUNNING;
    job->since = clock_now();
    return true;
}

static bool is_urgent(const struct job *job)
{
    return job->state == JOB_WAITING && job->overdue && !job->txn.heavy;
}

static bool is_earlier(const struct job *waiter, const struct job *job)
{
    return job->state != JOB_WAITING || waiter->ticket < job->ticket;
}

/* A light frame is over at once, so it costs a heavy one that waits nothing to let it pass. An
 * urgent one passes all. */
static bool goes_first(const struct job *waiter, const struct job *job)
{
    if (is_urgent(waiter) != is_urgent(job))
        return is_urgent(waiter);
    return is_earlier(waiter, job) && (job->txn.heavy || !waiter->txn.heavy);
}

static bool meets_running(struct scheduler *scheduler, struct job *job)
{
    bool meets = false;
    for (int i = 0; i < SCHEDULER_WORKERS && scheduler->busy_slots; i++) {
        const struct transaction *running = scheduler_running(scheduler, i);
        if (running && job->compared[i].serial != running->serial)
            job->compared[i] = (struct comparison){
                running->serial, transaction_conflicts(running, &job->txn, &scheduler->work)};
        meets |= running && job->compared[i].conflicts;
    }
    return meets;
}

static bool must_wait(struct scheduler *scheduler, struct job *job)
{
    job->lacks_worker = false;
    if (meets_running(scheduler, job) || (job->blocker && goes_first(job->blocker, job)))
        return true;
    int taken = scheduler->busy_slots;
    uint64_t enough = scheduler->work + WORK_MAX;
    for (const struct job *waiter = scheduler->waiting; waiter; waiter = waiter->next) {
        if (goes_first(waiter, job) &&
            (scheduler->work > enough ||
             transaction_conflicts(&waiter->txn, &job->txn, &scheduler->work))) {
            job->blocker = waiter;
            return true;
        }
        taken += is_earlier(waiter, job) && waiter->lacks_worker;
    }
    job->lacks_worker = job->txn.heavy && taken >= SCHEDULER_WORKERS;
    return job->lacks_worker;
}

/* For when the job's txn ends. */
static void forget_comparisons(struct scheduler *scheduler, struct job *job)
{
    job->blocker = NULL;
    memset(job->compared, 0, sizeof job->compared);
    for (struct job *waiter = scheduler->waiting; waiter; waiter = waiter->next)
        if (waiter->blocker == job)
            waiter->blocker = NULL;
}

static void stop_waiting(struct scheduler *scheduler, struct job *job)
{
    if (job->state != JOB_WAITING)
        return;
    struct job **link = &scheduler->waiting;
    while (*link && *link != job)
        link = &(*link)->next;
    *link = job->next;
    if (scheduler->cursor == job)
        scheduler->cursor = job->next;
    job->state = JOB_IDLE;
}

static void wait_in_line(struct scheduler *scheduler, struct job *job)
{
    if (job->state == JOB_WAITING)
        return;
    struct job **link = &scheduler->waiting;
    while (*link)
        link = &(*link)->next;
    *link = job;
    job->next = NULL;
    job->state = JOB_WAITING;
    job->ticket = ++scheduler->tickets;
    job->overdue = false;
    job->since = clock_now();
}

static void look_again(struct scheduler *scheduler)
{
    scheduler->changed = true;
    loop_arm(scheduler->scene->loop, &scheduler->timer, 0);
}

/* Layers may have changed while a job waited, so each attempt starts with a survey. */
enum commit_result scheduler_submit(struct scheduler *scheduler, struct job *job)
{
    struct transaction *txn = &job->txn;
    uint64_t start = clock_now();
    forget_comparisons(scheduler, job);
    bool good = transaction_check(txn);
    if (good && must_wait(scheduler, job)) {
        wait_in_line(scheduler, job);
        look_again(scheduler);
        return COMMIT_RUNNING;
    }
    stop_waiting(scheduler, job);
    good = good && transaction_reserve(txn);
    if (good && txn->heavy) {
        if (draw_in_background(scheduler, job))
            return COMMIT_RUNNING;
        look_again(scheduler); /* a worker may have been made for nothing */
        good = false;
    }
    good = good && transaction_run(txn, start);
    transaction_release(txn);
    return good ? COMMIT_APPLIED : COMMIT_REFUSED;
}

static void retry(struct scheduler *scheduler, struct job *job)
{
    transaction_release(&job->txn);
    enum commit_result result = scheduler_submit(scheduler, job);
    if (result != COMMIT_RUNNING)
        job->ended(job, result == COMMIT_REFUSED ? &job->txn.refusal : NULL);
}

/* Goes along the line for a slice. The place is kept in the scheduler, since `ended` may commit or
 * destroy any painter. */
static void start_waiters(struct scheduler *scheduler)
{
    uint64_t start = clock_now();
    for (struct job *job = scheduler->waiting; job; job = job->next)
        job->overdue = start >= job->since + scheduler->scene->config.max_wait;
    if (!scheduler->cursor) {
        scheduler->cursor = scheduler->waiting;
        scheduler->changed = false;
    }
    while (scheduler->cursor) {
        struct job *job = scheduler->cursor;
        scheduler->cursor = job->next;
        if (!must_wait(scheduler, job)) {
            scheduler->changed = true;
            retry(scheduler, job);
        }
        if (clock_now() - start > SLICE)
            break;
    }
}

static void stop(struct scheduler *scheduler, struct scheduler_slot *slot, enum job_state state)
{
    worker_stop(slot->worker);
    slot->job->state = state;
    look_again(scheduler);
}

/* When a running job will have kept another waiting for too long. If it is the `eldest`, that
 * includes those that wait for a worker. */
static uint64_t deadline_of(const struct scheduler *scheduler, const struct scheduler_slot *slot,
                            bool eldest)
{
    const struct job *job = slot->job;
    for (const struct job *waiter = scheduler->waiting; waiter; waiter = waiter->next) {
        const struct comparison *known = &waiter->compared[slot - scheduler->slots];
        if ((eldest && waiter->lacks_worker) ||
            (known->serial == job->txn.serial && known->conflicts))
            return (waiter->since > job->since ? waiter->since : job->since) +
                   scheduler->scene->config.max_wait;
    }
    return UINT64_MAX;
}

/* Abandons the jobs and retires the workers whose time is up. Returns when the next one's is. */
static uint64_t expire(struct scheduler *scheduler, uint64_t now)
{
    uint64_t next = UINT64_MAX, oldest = oldest_serial(scheduler);
    bool all_run = true;
    for (int i = 0; i < SCHEDULER_WORKERS; i++)
        all_run &= is_running(&scheduler->slots[i]);
    for (struct scheduler_slot *slot = scheduler->slots;
         slot < scheduler->slots + SCHEDULER_WORKERS; slot++) {
        uint64_t due = UINT64_MAX;
        if (is_running(slot))
            due = deadline_of(scheduler, slot, all_run && slot->job->txn.serial == oldest);
        else if (slot->worker && !slot->job)
            due = slot->idle_since + WORKER_LINGER;
        if (due > now) {
            next = due < next ? due : next;
        } else if (slot->job) {
            stop(scheduler, slot, JOB_ABANDONED);
            next = 0;
        } else {
            worker_destroy(slot->worker);
            slot->worker = NULL;
        }
    }
    return next;
}

static void advance(void *data)
{
    struct scheduler *scheduler = data;
    start_waiters(scheduler);
    uint64_t now = clock_now(), next = expire(scheduler, now);
    /* A time before this round of the loop would fire again in it, ahead of input and clients. */
    if (scheduler->cursor || scheduler->changed)
        next = now;
    if (next == UINT64_MAX)
        loop_disarm(scheduler->scene->loop, &scheduler->timer);
    else
        loop_arm(scheduler->scene->loop, &scheduler->timer, next);
}

static void refuse_abandoned(struct scene *scene, struct transaction *txn)
{
    scene->stats.abandoned_frames++;
    txn->refusal.mark = txn->list->last_segment->mark;
    fault_set(&txn->refusal.fault, FAULT_LIMIT,
              "the frame was abandoned: it kept another client's frame waiting for over %g s",
              (double)scene->config.max_wait / SECOND);
}

static void conclude(struct scheduler *scheduler, struct job *job, bool drawn, uint64_t time)
{
    struct transaction *txn = &job->txn;
    enum job_state state = job->state;
    if (state == JOB_INTERRUPTED) {
        job->state = JOB_IDLE;
        retry(scheduler, job);
        return;
    }
    bool applied = state == JOB_RUNNING && drawn && transaction_fits(txn);
    if (applied) {
        transaction_open(txn);
        transaction_apply(txn, clock_now() - time);
    } else if (state == JOB_ABANDONED) {
        refuse_abandoned(scheduler->scene, txn);
    }
    transaction_release(txn);
    job->state = JOB_IDLE;
    job->ended(job, applied || state == JOB_CANCELLED ? NULL : &txn->refusal);
}

static void collect(void *data, uint32_t events)
{
    (void)events;
    struct scheduler *scheduler = data;
    eventfd_t count;
    (void)eventfd_read(scheduler->wake.fd, &count); /* the workers say what happened */
    for (struct scheduler_slot *slot = scheduler->slots;
         slot < scheduler->slots + SCHEDULER_WORKERS; slot++) {
        struct job *job = slot->job;
        bool drawn;
        uint64_t time;
        if (!job || !worker_is_done(slot->worker, &drawn, &time))
            continue;
        *slot = (struct scheduler_slot){slot->worker, NULL, clock_now()};
        scheduler->busy_slots--;
        conclude(scheduler, job, drawn, time);
    }
    look_again(scheduler);
}

bool scheduler_init(struct scheduler *scheduler, struct scene *scene, struct fault *fault)
{
    *scheduler = (struct scheduler){
        .scene = scene,
        .wake = {eventfd(0, EFD_CLOEXEC | EFD_NONBLOCK), collect, scheduler},
        .timer = {.fire = advance, .data = scheduler},
    };
    if (scheduler->wake.fd >= 0 && loop_watch(scene->loop, &scheduler->wake, EPOLLIN))
        return true;
    fault_set(fault, FAULT_SYSTEM, "cannot watch an eventfd: %s", strerror(errno));
    if (scheduler->wake.fd >= 0)
        close(scheduler->wake.fd);
    return false;
}

void scheduler_finish(struct scheduler *scheduler)
{
    for (struct scheduler_slot *slot = scheduler->slots;
         slot < scheduler->slots + SCHEDULER_WORKERS; slot++) {
        if (slot->worker)
            worker_destroy(slot->worker);
        if (slot->job)
            conclude(scheduler, slot->job, false, 0);
    }
    loop_disarm(scheduler->scene->loop, &scheduler->timer);
    loop_unwatch(scheduler->scene->loop, &scheduler->wake);
    close(scheduler->wake.fd);
}

bool scheduler_cancel(struct scheduler *scheduler, struct job *job)
{
    for (struct scheduler_slot *slot = scheduler->slots;
         slot < scheduler->slots + SCHEDULER_WORKERS; slot++) {
        if (slot->job == job) {
            stop(scheduler, slot, JOB_CANCELLED);
            return false;
        }
    }
    if (job->state == JOB_WAITING)
        look_again(scheduler);
    stop_waiting(scheduler, job);
    forget_comparisons(scheduler, job);
    transaction_release(&job->txn);
    return true;
}

void scheduler_interrupt(struct scheduler *scheduler, const struct layer *layer)
{
    for (struct scheduler_slot *slot = scheduler->slots;
         slot < scheduler->slots + SCHEDULER_WORKERS; slot++)
        if (is_running(slot) && transaction_uses(&slot->job->txn, layer))
            stop(scheduler, slot, JOB_INTERRUPTED);
}
