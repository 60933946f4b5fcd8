#include "scene/scene.h"

#include "base/clock.h"
#include "scene/internal.h"

#include <sys/random.h>
#include <unistd.h>

#define HEAVY_COST (12 * MILLISECOND)
#define MAX_WAIT (3 * SECOND)

/* Early in boot the kernel has no random numbers yet, and the first picture must not wait. */
static uint64_t random_number(void)
{
    uint64_t number;
    if (getrandom(&number, sizeof number, GRND_NONBLOCK) != sizeof number)
        number = (clock_now() ^ (uintptr_t)&number) * UINT64_C(0x9e3779b97f4a7c15);
    return number;
}

/* Pixels get half of each cache, and the rest is for ops, images and coverage. Where the sizes are
 * not known, they are taken to be a small board's. */
static void measure_caches(struct scene *scene)
{
    long near = 0, far = 0;
#ifdef _SC_LEVEL2_CACHE_SIZE
    near = sysconf(_SC_LEVEL2_CACHE_SIZE);
    far = sysconf(_SC_LEVEL3_CACHE_SIZE);
#endif
    scene->near_cache = min32(max32((int32_t)(near / 2), 256 * 1024), 1024 * 1024);
    scene->far_cache = far > 0 ? far / 2 : 0;
}

static bool create_base(struct scene *scene, struct fault *fault)
{
    scene->account = account_for_daemon(&scene->ledger, fault);
    struct layer *base =
        scene->account ? layer_create(&scene->stack, SCENE_BASE, geteuid(), fault) : NULL;
    if (!base)
        return false;
    base->opaque = true;
    stack_add(&scene->stack, base);
    return scene_fit_base(scene, fault);
}

struct scene *scene_create(struct loop *loop, const struct scene_config *config,
                           const struct scene_listener *listener, struct fault *fault)
{
    struct scene *scene = budget_alloc(NULL, sizeof *scene, fault);
    if (!scene)
        return NULL;
    *scene = (struct scene){
        .loop = loop,
        .config = *config,
        .listener = *listener,
        .kernels = span_kernels_for(config->simd),
        .ledger = {.daemon = config->memory, .user_share = config->user_share},
        .stack.key = random_number() | 1,
        .next_key = random_number(),
    };
    scene->config.heavy_cost = config->heavy_cost ? config->heavy_cost : HEAVY_COST;
    threshold_init(&scene->threshold, scene->config.heavy_cost, config->heavy_cost == 0);
    scene->config.max_wait = config->max_wait ? config->max_wait : MAX_WAIT;
    measure_caches(scene);
    if (scheduler_init(&scene->scheduler, scene, fault))
        scene->renderer = renderer_create(config->threads, config->simd, fault);
    if (scene->renderer && create_base(scene, fault))
        return scene;
    scene_destroy(scene);
    return NULL;
}

void scene_set_damage_policy(struct scene *scene, struct damage_policy policy)
{
    scene->renderer->policy = policy;
}

void scene_destroy(struct scene *scene)
{
    if (!scene)
        return;
    scheduler_finish(&scene->scheduler);
    renderer_destroy(scene->renderer);
    for (size_t i = 0; i < scene->stack.count; i++)
        layer_destroy(scene->stack.layers[i]);
    account_release(scene->account);
    budget_free(NULL, scene, sizeof *scene);
}

bool scene_resize(struct scene *scene, int32_t width, int32_t height, struct fault *fault)
{
    struct layer *base = scene->stack.layers[0];
    if (width == scene->config.width && height == scene->config.height &&
        box_covers(layer_buffer_box(base->buffer), scene_box(scene)))
        return true;
    scheduler_interrupt(&scene->scheduler, base);
    scene->config.width = width;
    scene->config.height = height;
    return scene_fit_base(scene, fault);
}

void scene_stats(const struct scene *scene, struct scene_stats *stats)
{
    *stats = scene->stats;
    stats->layers = scene->stack.count;
    for (size_t i = 0; i < scene->stack.count; i++) {
        stats->tags += tags_in_use(&scene->stack.layers[i]->tags);
        stats->layer_bytes += scene->stack.layers[i]->buffer->charge;
    }
}
