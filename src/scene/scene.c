#include "scene/scene.h"

#include "base/clock.h"
#include "scene/internal.h"
#include "scene/saved/saved.h"

#include <string.h>
#include <sys/random.h>
#include <unistd.h>

#define HEAVY_COST (12 * MILLISECOND)
#define MAX_WAIT (3 * SECOND)
#define BLACK UINT32_C(0xff000000)

/* Early in boot the kernel has no random numbers yet, and the first picture must not wait. */
static uint64_t random_number(void)
{
    uint64_t number;
    if (getrandom(&number, sizeof number, GRND_NONBLOCK) != sizeof number)
        number = (clock_now() ^ (uintptr_t)&number) * UINT64_C(0x9e3779b97f4a7c15);
    return number;
}

/* Half of each: the rest is for ops, images and coverage. Where the sizes are not known, they are
 * taken to be a small board's. */
static struct caches measure_caches(void)
{
    long near = 0, far = 0;
#ifdef _SC_LEVEL2_CACHE_SIZE
    near = sysconf(_SC_LEVEL2_CACHE_SIZE);
    far = sysconf(_SC_LEVEL3_CACHE_SIZE);
#endif
    return (struct caches){min32(max32((int32_t)(near / 2), 256 * 1024), 1024 * 1024),
                           far > 0 ? far / 2 : 0};
}

void scene_report(struct scene *scene, const struct region *damage)
{
    if (damage->count > 0 && scene->listener.damaged)
        scene->listener.damaged(scene->listener.data, damage);
}

static void report_box(struct scene *scene, struct box box)
{
    struct region damage = {0};
    scene_add_damage(scene, &damage, box);
    scene_report(scene, &damage);
}

/* Makes a buffer that was just filled the saved one. */
static void hand_over(struct scene *scene, struct layer *layer)
{
    saved_end_change(layer);
    saved_store(scene, layer->buffer);
}

/* Gives base a buffer that holds both the screen and the picture so far. One that has never been
 * drawn on is not handed over, so it cannot take the place of one that is still to be restored. */
static bool fit_base(struct scene *scene, struct fault *fault)
{
    struct layer *base = scene->stack.layers[0];
    struct layer_buffer *old = base->buffer;
    base->settings.box = scene_box(scene);
    if (old && box_covers(layer_buffer_box(old), scene_box(scene)))
        return true;
    struct box box = box_union(scene_box(scene), old ? layer_buffer_box(old) : box_at(0, 0, 1, 1));
    struct layer_buffer *buffer =
        layer_buffer_create(box.x1, box.y1, scene_saves(scene), scene->account, fault);
    if (!buffer || (old && old->tagged && !layer_buffer_allow_tags(buffer, fault))) {
        layer_buffer_destroy(buffer);
        return false;
    }
    plane_fill(buffer->pixels, box, BLACK);
    if (old) {
        plane_copy(buffer->pixels, old->pixels, layer_buffer_box(old));
        plane_copy(buffer->ids, old->ids, base->tags.extent);
    }
    base->buffer = buffer;
    saved_write_all(base, box);
    if (old && old->key[0]) {
        hand_over(scene, base);
        saved_discard(scene, old);
    }
    layer_buffer_destroy(old);
    return true;
}

static bool create_base(struct scene *scene, struct fault *fault)
{
    scene->account = account_create(scene->config.memory, SIZE_MAX, fault);
    struct layer *base =
        scene->account ? layer_create(&scene->stack, SCENE_BASE, geteuid(), fault) : NULL;
    if (!base)
        return false;
    base->settings = (struct layer_settings){.opacity = 255, .visible = true, .kept = true};
    base->opaque = true;
    stack_add(&scene->stack, base);
    return fit_base(scene, fault);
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
        .caches = measure_caches(),
        .stack.key = random_number() | 1,
        .next_key = random_number(),
    };
    scene->config.heavy_cost = config->heavy_cost ? config->heavy_cost : HEAVY_COST;
    threshold_init(&scene->threshold, scene->config.heavy_cost, config->heavy_cost == 0);
    scene->config.max_wait = config->max_wait ? config->max_wait : MAX_WAIT;
    if (crew_init(&scene->crew, config->threads, fault)) {
        if (scheduler_init(&scene->scheduler, scene, fault)) {
            if (create_base(scene, fault))
                return scene;
            scene_destroy(scene);
            return NULL;
        }
        crew_finish(&scene->crew);
    }
    budget_free(NULL, scene, sizeof *scene);
    return NULL;
}

void scene_destroy(struct scene *scene)
{
    if (!scene)
        return;
    scheduler_finish(&scene->scheduler);
    crew_finish(&scene->crew);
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
    bool fitted = fit_base(scene, fault);
    report_box(scene, scene_box(scene));
    return fitted;
}

void scene_remove_layer(struct scene *scene, struct layer *layer, struct region *damage)
{
    scene_add_damage(scene, damage, layer_shown(layer));
    saved_discard(scene, layer->buffer);
    stack_remove(&scene->stack, layer);
    layer_destroy(layer);
}

void scene_remove_layers_of(struct scene *scene, const struct account *account)
{
    struct region damage = {0};
    for (size_t i = scene->stack.count - 1; i > 0 && account->holders > 1; i--) {
        struct layer *layer = scene->stack.layers[i];
        if (layer->buffer->account == account) {
            scheduler_interrupt(&scene->scheduler, layer);
            scene_remove_layer(scene, layer, &damage);
        }
    }
    scene_report(scene, &damage);
}

static void adopt_base(struct scene *scene, struct layer *restored)
{
    struct layer *base = scene->stack.layers[0];
    saved_discard(scene, base->buffer);
    struct layer blank = *base;
    base->buffer = restored->buffer;
    base->tags = restored->tags;
    restored->buffer = blank.buffer;
    restored->tags = blank.tags;
    layer_destroy(restored);
    scene->base_restored = true;
    /* Without the memory to grow, the picture is still worth more than the rest of the screen. */
    struct fault ignored;
    (void)fit_base(scene, &ignored);
    hand_over(scene, base);
    report_box(scene, scene_box(scene));
}

static bool adopt(struct scene *scene, struct layer *layer, struct fault *fault)
{
    struct stack *stack = &scene->stack;
    struct layer *namesake = stack_find(stack, layer->name);
    if (namesake == stack->layers[0] && !scene->base_restored) {
        adopt_base(scene, layer);
        return true;
    }
    if (namesake)
        fault_set(fault, FAULT_INVALID, "layer \"%s\" has been restored already", layer->name);
    if (namesake || !stack_has_room(stack, layer->owner, 1, fault)) {
        layer_destroy(layer);
        return false;
    }
    stack_add(stack, layer);
    stack_sort(stack);
    if (layer->age > stack->last_age)
        stack->last_age = layer->age;
    hand_over(scene, layer);
    report_box(scene, layer_shown(layer));
    return true;
}

/* The copy is handed over, under a new key, before the original is dropped. */
bool scene_restore(struct scene *scene, const char *key, int fd, struct fault *fault)
{
    struct layer *layer = saved_read(scene, fd, fault);
    close(fd);
    bool restored = layer && adopt(scene, layer, fault);
    if (scene->listener.drop)
        scene->listener.drop(scene->listener.data, key);
    return restored;
}

bool scene_layer_at(const struct scene *scene, size_t index, struct layer_info *info)
{
    if (index >= scene->stack.count)
        return false;
    const struct layer *layer = scene->stack.layers[index];
    *info = (struct layer_info){
        .name = layer->name,
        .box = layer->settings.box,
        .z = layer->settings.z,
        .opacity = layer->settings.opacity,
        .visible = layer->settings.visible,
        .kept = layer->settings.kept,
        .owner = layer->owner,
    };
    return true;
}

bool scene_layer_admits(const struct layer_info *layer, uid_t user)
{
    return layer->owner == user || strcmp(layer->name, SCENE_BASE) == 0;
}

static uint32_t tag_id_at(const struct layer *layer, int32_t x, int32_t y)
{
    return box_holds(layer->tags.extent, x, y) ? *plane_at(layer->buffer->ids, x, y) : 0;
}

static bool is_hit(const struct layer *layer, int32_t x, int32_t y, const char **tag)
{
    if (!layer->settings.visible || !box_holds(layer->settings.box, x, y))
        return false;
    x -= layer->settings.box.x0;
    y -= layer->settings.box.y0;
    if (!box_holds(layer_bounds(layer), x, y))
        return false;
    uint32_t id = tag_id_at(layer, x, y);
    if (id)
        *tag = layer->tags.slots[id].name;
    return id || (layer->settings.opacity && *plane_at(layer->buffer->pixels, x, y));
}

void scene_hit(const struct scene *scene, int32_t x, int32_t y, struct layer_info *layer,
               const char **tag)
{
    *tag = "";
    size_t index = scene->stack.count - 1;
    while (!is_hit(scene->stack.layers[index], x, y, tag) && index > 0)
        index--;
    scene_layer_at(scene, index, layer);
}

struct box scene_tag_span(const struct scene *scene, const char *layer_name, const char *tag,
                          struct point at)
{
    const struct layer *layer = stack_find(&scene->stack, layer_name);
    if (!layer || !*tag)
        return layer ? layer->settings.box : (struct box){0};
    int32_t x = at.x - layer->settings.box.x0, y = at.y - layer->settings.box.y0;
    uint32_t id = tag_id_at(layer, x, y);
    if (id == 0 || strcmp(layer->tags.slots[id].name, tag) != 0)
        return (struct box){0};
    struct box span = box_at(x, y, 1, 1);
    while (tag_id_at(layer, span.x0 - 1, y) == id)
        span.x0--;
    while (tag_id_at(layer, span.x1, y) == id)
        span.x1++;
    while (tag_id_at(layer, x, span.y0 - 1) == id)
        span.y0--;
    while (tag_id_at(layer, x, span.y1) == id)
        span.y1++;
    return box_shift(span, layer->settings.box.x0, layer->settings.box.y0);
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
