#include "scene/commit/worker.h"

#include "base/clock.h"
#include "scene/internal.h"

#include <errno.h>
#include <string.h>
#include <sys/eventfd.h>
#include <sys/mman.h>
#include <sys/resource.h>

enum {
    NICENESS = 5
};

struct worker {
    const struct scene *scene;
    int wake_fd;
    pthread_t thread;
    struct crew crew;
    struct brake brake;
    uint32_t *shadow; /* kept from frame to frame: new pages cost more than the copying does */
    size_t shadow_bytes;
    pthread_mutex_t lock;
    pthread_cond_t called;
    struct transaction *txn; /* until it is done */
    bool quit, drawn;
    uint64_t time;
};

static void run(struct worker *worker, struct transaction *txn)
{
    uint64_t start = clock_now();
    struct render render = scene_render(worker->scene, txn, &worker->crew);
    render.brake = &worker->brake;
    worker->drawn = render_prepare(&render);
    if (worker->drawn)
        render_draw(&render);
    render_finish(&render);
    worker->time = clock_now() - start;
}

static void *serve(void *data)
{
    struct worker *worker = data;
    /* On Linux this is the thread's own priority, which its crew inherits. */
    (void)setpriority(PRIO_PROCESS, 0, getpriority(PRIO_PROCESS, 0) + NICENESS);
    pthread_mutex_lock(&worker->lock);
    while (!worker->quit) {
        struct transaction *txn = worker->txn;
        if (!txn) {
            pthread_cond_wait(&worker->called, &worker->lock);
            continue;
        }
        pthread_mutex_unlock(&worker->lock);
        run(worker, txn);
        pthread_mutex_lock(&worker->lock);
        worker->txn = NULL;
        pthread_mutex_unlock(&worker->lock);
        (void)eventfd_write(worker->wake_fd, 1); /* fails only if the count is near 2^64 */
        pthread_mutex_lock(&worker->lock);
    }
    pthread_mutex_unlock(&worker->lock);
    return NULL;
}

struct worker *worker_create(const struct scene *scene, int wake_fd, struct fault *fault)
{
    struct worker *worker = budget_alloc(NULL, sizeof *worker, fault);
    if (!worker)
        return NULL;
    *worker = (struct worker){
        .scene = scene,
        .wake_fd = wake_fd,
        .brake.lock = PTHREAD_RWLOCK_INITIALIZER,
        .lock = PTHREAD_MUTEX_INITIALIZER,
        .called = PTHREAD_COND_INITIALIZER,
    };
    if (crew_init(&worker->crew, scene->config.threads, fault)) {
        int error = crew_start_thread(&worker->thread, serve, worker);
        if (error == 0)
            return worker;
        fault_set(fault, FAULT_SYSTEM, "cannot start a thread for a heavy frame: %s",
                  strerror(error));
        crew_finish(&worker->crew);
    }
    budget_free(NULL, worker, sizeof *worker);
    return NULL;
}

static void free_shadow(struct worker *worker)
{
    if (worker->shadow)
        munmap(worker->shadow, worker->shadow_bytes);
    budget_give(worker->scene->config.memory, worker->shadow_bytes);
    worker->shadow = NULL;
    worker->shadow_bytes = 0;
}

void worker_destroy(struct worker *worker)
{
    pthread_mutex_lock(&worker->lock);
    worker->quit = true;
    pthread_cond_signal(&worker->called);
    pthread_mutex_unlock(&worker->lock);
    pthread_join(worker->thread, NULL);
    crew_finish(&worker->crew);
    free_shadow(worker);
    budget_free(NULL, worker, sizeof *worker);
}

/* The shadow is the daemon's way of being fair, so the client does not pay for it. */
static bool reserve_shadow(struct worker *worker, uint64_t bytes, struct fault *fault)
{
    if (bytes <= worker->shadow_bytes)
        return true;
    free_shadow(worker);
    struct budget *budget = worker->scene->config.memory;
    size_t size = bytes < PTRDIFF_MAX ? (size_t)bytes : PTRDIFF_MAX;
    if (!budget_take(budget, size, fault))
        return false;
    void *shadow = mmap(NULL, size, PROT_READ | PROT_WRITE, MAP_PRIVATE | MAP_ANONYMOUS, -1, 0);
    if (shadow == MAP_FAILED) {
        budget_give(budget, size);
        return fault_set(fault, FAULT_MEMORY,
                         "out of memory for %zu bytes to draw a heavy frame in", size);
    }
    worker->shadow = shadow;
    worker->shadow_bytes = size;
    return true;
}

/* Counts the words that the shadows take and, given memory, lays them out in it. A has_new_buffer
 * buffer needs none, as nobody sees it yet. */
static uint64_t place_shadows(struct transaction *txn, uint32_t *memory)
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

bool worker_start(struct worker *worker, struct transaction *txn)
{
    if (!reserve_shadow(worker, place_shadows(txn, NULL) * sizeof(uint32_t), &txn->refusal.fault))
        return false;
    place_shadows(txn, worker->shadow);
    worker->brake.stopped = false;
    pthread_mutex_lock(&worker->lock);
    worker->txn = txn;
    pthread_mutex_unlock(&worker->lock);
    pthread_cond_signal(&worker->called);
    return true;
}

void worker_stop(struct worker *worker)
{
    worker->brake.stopped = true;
    pthread_rwlock_wrlock(&worker->brake.lock);
    pthread_rwlock_unlock(&worker->brake.lock);
}

bool worker_is_done(struct worker *worker, bool *drawn, uint64_t *time)
{
    pthread_mutex_lock(&worker->lock);
    bool done = !worker->txn;
    pthread_mutex_unlock(&worker->lock);
    if (done) {
        *drawn = worker->drawn;
        *time = worker->time;
    }
    return done;
}
