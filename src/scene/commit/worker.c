#include "scene/commit/worker.h"

#include "base/clock.h"
#include "base/thread.h"
#include "scene/internal.h"

#include <string.h>
#include <sys/mman.h>
#include <sys/resource.h>
#include <unistd.h>

#define NICENESS 5
#define STAGING_LINGER (500 * MILLISECOND)

static void *run(void *data)
{
    struct worker *worker = data;
    /* On Linux this sets the priority of this thread alone, and its thread pool inherits that. */
    (void)setpriority(PRIO_PROCESS, 0, getpriority(PRIO_PROCESS, 0) + NICENESS);
    uint64_t start = clock_now();
    worker->drawn = render_prepare(&worker->render);
    if (worker->drawn)
        render_draw(&worker->render);
    render_finish(&worker->render);
    worker->time = clock_now() - start;
    renderer_destroy(worker->render.renderer);
    /* The loop may free the worker as soon as this is written. The pipe is never full. */
    while (write(worker->finished_fd, &data, sizeof data) != sizeof data)
        continue;
    return NULL;
}

void worker_finish(struct worker *worker)
{
    if (!worker->staging)
        return;
    loop_disarm(worker->render.txn->scene->loop, &worker->staging_expiry);
    munmap(worker->staging, worker->staging_bytes);
    budget_give(worker->staging_budget, worker->staging_bytes);
    worker->staging = NULL;
    worker->staging_bytes = 0;
}

static void on_staging_expired(void *data)
{
    worker_finish(data);
}

static bool reserve_staging(struct worker *worker, struct transaction *txn, uint64_t bytes)
{
    if (bytes <= worker->staging_bytes)
        return true;
    worker_finish(worker);
    size_t size = bytes < PTRDIFF_MAX ? (size_t)bytes : PTRDIFF_MAX;
    /* Staging is how the daemon stays fair to others, so it is charged to the user's share and not
     * to the client. */
    worker->staging_budget = budget_take_or_reserve(
        txn->account->budget.parent, txn->scene->config.memory, size, &txn->refusal.fault);
    if (!worker->staging_budget)
        return false;
    void *memory = mmap(NULL, size, PROT_READ | PROT_WRITE, MAP_PRIVATE | MAP_ANONYMOUS, -1, 0);
    if (memory == MAP_FAILED) {
        budget_give(worker->staging_budget, size);
        return fault_set(&txn->refusal.fault, FAULT_MEMORY,
                         "out of memory for %zu bytes to draw a heavy frame in", size);
    }
    worker->staging = memory;
    worker->staging_bytes = size;
    return true;
}

/* Counts the words that the staging copies take and, given memory, points the targets into it. A
 * new buffer needs no copy, as it is not on the screen yet. */
static uint64_t lay_out_staging(struct transaction *txn, uint32_t *memory)
{
    uint64_t words = 0;
    for (struct layer_update *update = txn->updates; update; update = update->next) {
        struct render_target *target = update->targets;
        if (!target || target->has_new_buffer || target->footprint.count == 0)
            continue;
        struct box box = region_bounds(&target->footprint);
        box.x0 -= box.x0 % 16; /* the same alignment as the layer's */
        int32_t stride = plane_stride(box.x1 - box.x0);
        size_t size = (size_t)stride * (box.y1 - box.y0);
        if (memory) {
            target->staged = true;
            target->pixels = plane_over(memory + words, stride, box);
            if (update->tags.counts)
                target->ids = plane_over(memory + words + size, stride, box);
        }
        words += update->tags.counts ? 2 * (uint64_t)size : size;
    }
    return words;
}

static bool start_thread(struct worker *worker, int threads, struct fault *fault)
{
    struct scene *scene = worker->render.txn->scene;
    worker->render.renderer = renderer_create(threads, scene->config.simd, fault);
    if (!worker->render.renderer)
        return false;
    pthread_t thread;
    int error = thread_start(&thread, THREAD_STACK_BYTES, run, worker);
    if (error) {
        renderer_destroy(worker->render.renderer);
        return fault_set(fault, FAULT_SYSTEM, "cannot start a thread for a heavy frame: %s",
                         strerror(error));
    }
    /* Joining it could make the loop wait for a thread of low priority to get the CPU. */
    pthread_detach(thread);
    loop_disarm(scene->loop, &worker->staging_expiry);
    return true;
}

bool worker_start(struct worker *worker, struct transaction *txn, int threads, int finished_fd)
{
    worker->render = (struct render){.txn = txn, .cancel = &worker->cancel};
    worker->cancel = (struct cancel_token){.layers_lock = PTHREAD_RWLOCK_INITIALIZER};
    worker->finished_fd = finished_fd;
    if (!reserve_staging(worker, txn, lay_out_staging(txn, NULL) * sizeof(uint32_t)))
        return false;
    lay_out_staging(txn, worker->staging);
    if (start_thread(worker, threads, &txn->refusal.fault))
        return true;
    worker_finish(worker);
    return false;
}

void worker_stop(struct worker *worker)
{
    worker->cancel.requested = true;
    pthread_rwlock_wrlock(&worker->cancel.layers_lock);
    pthread_rwlock_unlock(&worker->cancel.layers_lock);
}

struct worker *worker_collect(int fd)
{
    void *address;
    while (read(fd, &address, sizeof address) != sizeof address)
        continue; /* only a signal can make it fail */
    struct worker *worker = address;
    worker->staging_expiry = (struct timer){.fire = on_staging_expired, .data = worker};
    if (worker->staging)
        loop_arm(worker->render.txn->scene->loop, &worker->staging_expiry,
                 clock_now() + STAGING_LINGER);
    return worker;
}
