#include "scene/runner.h"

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

struct runner {
    const struct scene *scene;
    int wake_fd;
    pthread_t thread;
    struct crew crew;
    struct brake brake;
    uint32_t *shadow; /* kept from frame to frame: new pages cost more than the copying does */
    size_t shadow_bytes;
    pthread_mutex_t lock;
    pthread_cond_t called;
    struct plan *plan; /* until it is done */
    bool quit, drawn;
    uint64_t time;
};

static void run(struct runner *runner, struct plan *plan)
{
    uint64_t start = clock_now();
    struct render render = scene_render(runner->scene, plan, &runner->crew);
    render.brake = &runner->brake;
    runner->drawn = render_prepare(&render);
    if (runner->drawn)
        render_draw(&render);
    render_finish(&render);
    runner->time = clock_now() - start;
}

static void *serve(void *data)
{
    struct runner *runner = data;
    /* On Linux this is the thread's own priority, which its crew inherits. */
    (void)setpriority(PRIO_PROCESS, 0, getpriority(PRIO_PROCESS, 0) + NICENESS);
    pthread_mutex_lock(&runner->lock);
    while (!runner->quit) {
        struct plan *plan = runner->plan;
        if (!plan) {
            pthread_cond_wait(&runner->called, &runner->lock);
            continue;
        }
        pthread_mutex_unlock(&runner->lock);
        run(runner, plan);
        pthread_mutex_lock(&runner->lock);
        runner->plan = NULL;
        pthread_mutex_unlock(&runner->lock);
        (void)eventfd_write(runner->wake_fd, 1); /* fails only if the count is near 2^64 */
        pthread_mutex_lock(&runner->lock);
    }
    pthread_mutex_unlock(&runner->lock);
    return NULL;
}

struct runner *runner_create(const struct scene *scene, int wake_fd, struct fault *fault)
{
    struct runner *runner = budget_alloc(NULL, sizeof *runner, fault);
    if (!runner)
        return NULL;
    *runner = (struct runner){
        .scene = scene,
        .wake_fd = wake_fd,
        .brake.lock = PTHREAD_RWLOCK_INITIALIZER,
        .lock = PTHREAD_MUTEX_INITIALIZER,
        .called = PTHREAD_COND_INITIALIZER,
    };
    if (crew_init(&runner->crew, scene->config.threads, fault)) {
        int error = crew_start_thread(&runner->thread, serve, runner);
        if (error == 0)
            return runner;
        fault_set(fault, FAULT_SYSTEM, "cannot start a thread for a heavy frame: %s",
                  strerror(error));
        crew_finish(&runner->crew);
    }
    budget_free(NULL, runner, sizeof *runner);
    return NULL;
}

static void free_shadow(struct runner *runner)
{
    if (runner->shadow)
        munmap(runner->shadow, runner->shadow_bytes);
    budget_give(runner->scene->config.memory, runner->shadow_bytes);
    runner->shadow = NULL;
    runner->shadow_bytes = 0;
}

void runner_destroy(struct runner *runner)
{
    pthread_mutex_lock(&runner->lock);
    runner->quit = true;
    pthread_cond_signal(&runner->called);
    pthread_mutex_unlock(&runner->lock);
    pthread_join(runner->thread, NULL);
    crew_finish(&runner->crew);
    free_shadow(runner);
    budget_free(NULL, runner, sizeof *runner);
}

/* The shadow is the daemon's way of being fair, so the client does not pay for it. */
static bool reserve_shadow(struct runner *runner, uint64_t bytes, struct fault *fault)
{
    if (bytes <= runner->shadow_bytes)
        return true;
    free_shadow(runner);
    struct budget *budget = runner->scene->config.memory;
    size_t size = bytes < PTRDIFF_MAX ? (size_t)bytes : PTRDIFF_MAX;
    if (!budget_take(budget, size, fault))
        return false;
    void *shadow = mmap(NULL, size, PROT_READ | PROT_WRITE, MAP_PRIVATE | MAP_ANONYMOUS, -1, 0);
    if (shadow == MAP_FAILED) {
        budget_give(budget, size);
        return fault_set(fault, FAULT_MEMORY,
                         "out of memory for %zu bytes to draw a heavy frame in", size);
    }
    runner->shadow = shadow;
    runner->shadow_bytes = size;
    return true;
}

/* Counts the words that the shadows take and, given memory, lays them out in it. A fresh sheet
 * needs none, as nobody sees it yet. */
static uint64_t place_shadows(struct plan *plan, uint32_t *memory)
{
    uint64_t words = 0;
    for (struct draft *draft = plan->drafts; draft; draft = draft->next) {
        struct canvas *canvas = draft->canvases;
        if (!canvas || canvas->fresh || canvas->reach.count == 0)
            continue;
        struct box box = region_bounds(&canvas->reach);
        box.x0 -= box.x0 % 16; /* the same alignment as the layer's */
        int32_t stride = plane_stride(box.x1 - box.x0);
        size_t size = (size_t)stride * (box.y1 - box.y0);
        if (memory) {
            canvas->shadowed = true;
            canvas->pixels = plane_over(memory + words, stride, box);
            if (draft->tags.counts)
                canvas->ids = plane_over(memory + words + size, stride, box);
        }
        words += draft->tags.counts ? 2 * (uint64_t)size : size;
    }
    return words;
}

bool runner_start(struct runner *runner, struct plan *plan)
{
    if (!reserve_shadow(runner, place_shadows(plan, NULL) * sizeof(uint32_t), &plan->refusal.fault))
        return false;
    place_shadows(plan, runner->shadow);
    runner->brake.stopped = false;
    pthread_mutex_lock(&runner->lock);
    runner->plan = plan;
    pthread_mutex_unlock(&runner->lock);
    pthread_cond_signal(&runner->called);
    return true;
}

void runner_stop(struct runner *runner)
{
    runner->brake.stopped = true;
    pthread_rwlock_wrlock(&runner->brake.lock);
    pthread_rwlock_unlock(&runner->brake.lock);
}

bool runner_is_done(struct runner *runner, bool *drawn, uint64_t *time)
{
    pthread_mutex_lock(&runner->lock);
    bool done = !runner->plan;
    pthread_mutex_unlock(&runner->lock);
    if (done) {
        *drawn = runner->drawn;
        *time = runner->time;
    }
    return done;
}
