#include "scene/queue.h"

#include "base/clock.h"
#include "scene/internal.h"

#include <errno.h>
#include <string.h>
#include <sys/eventfd.h>
#include <unistd.h>

/* How long waiting frames may hold the event loop at a stretch. */
#define SLICE (5 * MILLISECOND)
/* How long a runner keeps its threads and its shadow with nothing to do. */
#define RUNNER_LINGER (500 * MILLISECOND)

/* How much comparing with other waiters one decision may take. Past this, a frame waits its turn as
 * though it overlapped, which is always safe. */
#define WORK_MAX 10000

static bool is_running(const struct queue_slot *slot)
{
    return slot->job && slot->job->state == JOB_RUNNING;
}

const struct plan *queue_running(const struct queue *queue, int slot)
{
    return is_running(&queue->slots[slot]) ? &queue->slots[slot].job->plan : NULL;
}

static uint64_t oldest_serial(const struct queue *queue)
{
    uint64_t oldest = UINT64_MAX;
    for (int i = 0; i < QUEUE_RUNNERS && queue->busy_slots; i++)
        if (is_running(&queue->slots[i]) && queue->slots[i].job->plan.serial < oldest)
            oldest = queue->slots[i].job->plan.serial;
    return oldest;
}

static bool draw_in_background(struct queue *queue, struct job *job)
{
    struct queue_slot *slot = queue->slots;
    while (slot->job)
        slot++;
    if (!slot->runner)
        slot->runner = runner_create(queue->scene, queue->wake.fd, &job->plan.refusal.fault);
    if (!slot->runner || !runner_start(slot->runner, &job->plan))
        return false;
    slot->job = job;
    queue->busy_slots++;
    job->state = JOB_RUNNING;
    job->since = clock_now();
    return true;
}

static bool is_urgent(const struct job *job)
{
    return job->state == JOB_WAITING && job->overdue && !job->plan.heavy;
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
    return is_earlier(waiter, job) && (job->plan.heavy || !waiter->plan.heavy);
}

static bool meets_running(struct queue *queue, struct job *job)
{
    bool meets = false;
    for (int i = 0; i < QUEUE_RUNNERS && queue->busy_slots; i++) {
        const struct plan *running = queue_running(queue, i);
        if (running && job->compared[i].serial != running->serial)
            job->compared[i] = (struct comparison){
                running->serial, plan_conflicts(running, &job->plan, &queue->work)};
        meets |= running && job->compared[i].conflicts;
    }
    return meets;
}

static bool must_wait(struct queue *queue, struct job *job)
{
    job->lacks_runner = false;
    if (meets_running(queue, job) || (job->blocker && goes_first(job->blocker, job)))
        return true;
    int taken = queue->busy_slots;
    uint64_t enough = queue->work + WORK_MAX;
    for (const struct job *waiter = queue->waiting; waiter; waiter = waiter->next) {
        if (goes_first(waiter, job) &&
            (queue->work > enough || plan_conflicts(&waiter->plan, &job->plan, &queue->work))) {
            job->blocker = waiter;
            return true;
        }
        taken += is_earlier(waiter, job) && waiter->lacks_runner;
    }
    job->lacks_runner = job->plan.heavy && taken >= QUEUE_RUNNERS;
    return job->lacks_runner;
}

/* For when the job's plan ends. */
static void forget_comparisons(struct queue *queue, struct job *job)
{
    job->blocker = NULL;
    memset(job->compared, 0, sizeof job->compared);
    for (struct job *waiter = queue->waiting; waiter; waiter = waiter->next)
        if (waiter->blocker == job)
            waiter->blocker = NULL;
}

static void stop_waiting(struct queue *queue, struct job *job)
{
    if (job->state != JOB_WAITING)
        return;
    struct job **link = &queue->waiting;
    while (*link && *link != job)
        link = &(*link)->next;
    *link = job->next;
    if (queue->cursor == job)
        queue->cursor = job->next;
    job->state = JOB_IDLE;
}

static void wait_in_line(struct queue *queue, struct job *job)
{
    if (job->state == JOB_WAITING)
        return;
    struct job **link = &queue->waiting;
    while (*link)
        link = &(*link)->next;
    *link = job;
    job->next = NULL;
    job->state = JOB_WAITING;
    job->ticket = ++queue->tickets;
    job->overdue = false;
    job->since = clock_now();
}

static void look_again(struct queue *queue)
{
    queue->changed = true;
    loop_arm(queue->scene->loop, &queue->timer, 0);
}

/* Layers may have changed while a job waited, so each attempt starts with a survey. */
enum commit_result queue_submit(struct queue *queue, struct job *job)
{
    struct plan *plan = &job->plan;
    uint64_t start = clock_now();
    forget_comparisons(queue, job);
    bool good = plan_survey(plan);
    if (good && must_wait(queue, job)) {
        wait_in_line(queue, job);
        look_again(queue);
        return COMMIT_RUNNING;
    }
    stop_waiting(queue, job);
    good = good && plan_reserve(plan);
    if (good && plan->heavy) {
        if (draw_in_background(queue, job))
            return COMMIT_RUNNING;
        look_again(queue); /* a runner may have been made for nothing */
        good = false;
    }
    good = good && plan_run(plan, start);
    plan_release(plan);
    return good ? COMMIT_APPLIED : COMMIT_REFUSED;
}

static void retry(struct queue *queue, struct job *job)
{
    plan_release(&job->plan);
    enum commit_result result = queue_submit(queue, job);
    if (result != COMMIT_RUNNING)
        job->ended(job, result == COMMIT_REFUSED ? &job->plan.refusal : NULL);
}

/* Goes along the line for a slice. The place is kept in the queue, since `ended` may commit or
 * destroy any painter. */
static void start_waiters(struct queue *queue)
{
    uint64_t start = clock_now();
    for (struct job *job = queue->waiting; job; job = job->next)
        job->overdue = start >= job->since + queue->scene->config.patience;
    if (!queue->cursor) {
        queue->cursor = queue->waiting;
        queue->changed = false;
    }
    while (queue->cursor) {
        struct job *job = queue->cursor;
        queue->cursor = job->next;
        if (!must_wait(queue, job)) {
            queue->changed = true;
            retry(queue, job);
        }
        if (clock_now() - start > SLICE)
            break;
    }
}

static void stop(struct queue *queue, struct queue_slot *slot, enum job_state state)
{
    runner_stop(slot->runner);
    slot->job->state = state;
    look_again(queue);
}

/* When a running job will have kept another waiting for too long. If it is the `eldest`, that
 * includes those that wait for a runner. */
static uint64_t deadline_of(const struct queue *queue, const struct queue_slot *slot, bool eldest)
{
    const struct job *job = slot->job;
    for (const struct job *waiter = queue->waiting; waiter; waiter = waiter->next) {
        const struct comparison *known = &waiter->compared[slot - queue->slots];
        if ((eldest && waiter->lacks_runner) ||
            (known->serial == job->plan.serial && known->conflicts))
            return (waiter->since > job->since ? waiter->since : job->since) +
                   queue->scene->config.patience;
    }
    return UINT64_MAX;
}

/* Abandons the jobs and retires the runners whose time is up. Returns when the next one's is. */
static uint64_t expire(struct queue *queue, uint64_t now)
{
    uint64_t next = UINT64_MAX, oldest = oldest_serial(queue);
    bool all_run = true;
    for (int i = 0; i < QUEUE_RUNNERS; i++)
        all_run &= is_running(&queue->slots[i]);
    for (struct queue_slot *slot = queue->slots; slot < queue->slots + QUEUE_RUNNERS; slot++) {
        uint64_t due = UINT64_MAX;
        if (is_running(slot))
            due = deadline_of(queue, slot, all_run && slot->job->plan.serial == oldest);
        else if (slot->runner && !slot->job)
            due = slot->idle_since + RUNNER_LINGER;
        if (due > now) {
            next = due < next ? due : next;
        } else if (slot->job) {
            stop(queue, slot, JOB_ABANDONED);
            next = 0;
        } else {
            runner_destroy(slot->runner);
            slot->runner = NULL;
        }
    }
    return next;
}

static void advance(void *data)
{
    struct queue *queue = data;
    start_waiters(queue);
    uint64_t now = clock_now(), next = expire(queue, now);
    /* A time before this round of the loop would fire again in it, ahead of input and clients. */
    if (queue->cursor || queue->changed)
        next = now;
    if (next == UINT64_MAX)
        loop_disarm(queue->scene->loop, &queue->timer);
    else
        loop_arm(queue->scene->loop, &queue->timer, next);
}

static void refuse_abandoned(struct scene *scene, struct plan *plan)
{
    scene->stats.abandoned_frames++;
    plan->refusal.mark = plan->frame->last_step->mark;
    fault_set(&plan->refusal.fault, FAULT_LIMIT,
              "the frame was abandoned: it kept another client's frame waiting for over %g s",
              (double)scene->config.patience / SECOND);
}

static void conclude(struct queue *queue, struct job *job, bool drawn, uint64_t time)
{
    struct plan *plan = &job->plan;
    enum job_state state = job->state;
    if (state == JOB_INTERRUPTED) {
        job->state = JOB_IDLE;
        retry(queue, job);
        return;
    }
    bool applied = state == JOB_RUNNING && drawn && plan_fits(plan);
    if (applied) {
        plan_open(plan);
        plan_publish(plan, clock_now() - time);
    } else if (state == JOB_ABANDONED) {
        refuse_abandoned(queue->scene, plan);
    }
    plan_release(plan);
    job->state = JOB_IDLE;
    job->ended(job, applied || state == JOB_CANCELLED ? NULL : &plan->refusal);
}

static void collect(void *data, uint32_t events)
{
    (void)events;
    struct queue *queue = data;
    eventfd_t count;
    (void)eventfd_read(queue->wake.fd, &count); /* the runners say what happened */
    for (struct queue_slot *slot = queue->slots; slot < queue->slots + QUEUE_RUNNERS; slot++) {
        struct job *job = slot->job;
        bool drawn;
        uint64_t time;
        if (!job || !runner_is_done(slot->runner, &drawn, &time))
            continue;
        *slot = (struct queue_slot){slot->runner, NULL, clock_now()};
        queue->busy_slots--;
        conclude(queue, job, drawn, time);
    }
    look_again(queue);
}

bool queue_init(struct queue *queue, struct scene *scene, struct fault *fault)
{
    *queue = (struct queue){
        .scene = scene,
        .wake = {eventfd(0, EFD_CLOEXEC | EFD_NONBLOCK), collect, queue},
        .timer = {.fire = advance, .data = queue},
    };
    if (queue->wake.fd >= 0 && loop_watch(scene->loop, &queue->wake, EPOLLIN))
        return true;
    fault_set(fault, FAULT_SYSTEM, "cannot watch an eventfd: %s", strerror(errno));
    if (queue->wake.fd >= 0)
        close(queue->wake.fd);
    return false;
}

void queue_finish(struct queue *queue)
{
    for (struct queue_slot *slot = queue->slots; slot < queue->slots + QUEUE_RUNNERS; slot++) {
        if (slot->runner)
            runner_destroy(slot->runner);
        if (slot->job)
            conclude(queue, slot->job, false, 0);
    }
    loop_disarm(queue->scene->loop, &queue->timer);
    loop_unwatch(queue->scene->loop, &queue->wake);
    close(queue->wake.fd);
}

bool queue_cancel(struct queue *queue, struct job *job)
{
    for (struct queue_slot *slot = queue->slots; slot < queue->slots + QUEUE_RUNNERS; slot++) {
        if (slot->job == job) {
            stop(queue, slot, JOB_CANCELLED);
            return false;
        }
    }
    if (job->state == JOB_WAITING)
        look_again(queue);
    stop_waiting(queue, job);
    forget_comparisons(queue, job);
    plan_release(&job->plan);
    return true;
}

void queue_interrupt(struct queue *queue, const struct layer *layer)
{
    for (struct queue_slot *slot = queue->slots; slot < queue->slots + QUEUE_RUNNERS; slot++)
        if (is_running(slot) && plan_uses(&slot->job->plan, layer))
            stop(queue, slot, JOB_INTERRUPTED);
}
