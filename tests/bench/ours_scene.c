/* The core as the daemon runs it. Recording, binning, drawing and the commit are all timed. */
#include "ours.h"
#include "scene/painter.h"

#include <sched.h>
#include <stdlib.h>
#include <string.h>

struct stage {
    struct loop loop;
    struct budget memory;
    struct scene *scene;
    struct painter *painter;
    bool running;
};

static void on_damaged(void *data, const struct region *damage)
{
    (void)data;
    (void)damage;
}

static void on_finished(void *data, const struct refusal *refusal)
{
    if (refusal)
        bench_fail("%s", refusal->fault.text);
    ((struct stage *)data)->running = false;
}

static void stage_start(struct stage *stage, int threads)
{
    static const struct scene_listener listener = {.damaged = on_damaged};
    struct fault fault;
    if (!loop_init(&stage->loop))
        bench_fail("cannot make an event loop");
    stage->memory.limit = 1 << 30;
    stage->memory.name = "the benchmark's memory limit";
    struct scene_config config = {.width = TARGET_WIDTH,
                                  .height = TARGET_HEIGHT,
                                  .threads = threads,
                                  .simd = ours_simd(),
                                  .memory = &stage->memory};
    struct painter_config client = {
        .memory_limit = 256 << 20, .finished = on_finished, .data = stage};
    stage->scene = scene_create(&stage->loop, &config, &listener, &fault);
    stage->painter = stage->scene ? painter_create(stage->scene, &client, &fault) : NULL;
    if (!stage->painter)
        bench_fail("%s", fault.text);
}

static void stage_stop(struct stage *stage)
{
    painter_destroy(stage->painter);
    scene_destroy(stage->scene);
    loop_finish(&stage->loop);
}

static void stage_commit(struct stage *stage)
{
    struct refusal refusal;
    enum commit_result result = painter_commit(stage->painter, &refusal);
    if (result == COMMIT_REFUSED)
        bench_fail("%s", refusal.fault.text);
    for (stage->running = result == COMMIT_RUNNING; stage->running;) {
        if (!loop_dispatch(&stage->loop, -1))
            bench_fail("the event loop failed");
    }
}

static void stage_clear(struct stage *stage)
{
    struct fault fault;
    if (!painter_clear(stage->painter, 0xff000000, &fault))
        bench_fail("%s", fault.text);
    stage_commit(stage);
}

static void stage_draw(struct stage *stage, const struct workload *workload)
{
    struct fault fault;
    struct style style = ours_style(workload->row);
    if (!painter_set_style(stage->painter, &style, &fault))
        bench_fail("%s", fault.text);
    for (int i = 0; i < ITEM_COUNT; i++) {
        struct shape shape = ours_shape(workload, i);
        painter_set_color(stage->painter, workload->items[i].color);
        if (!painter_shape(stage->painter, &shape, &fault))
            bench_fail("%s", fault.text);
    }
    stage_commit(stage);
}

static void stage_read(struct stage *stage, uint32_t *pixels)
{
    for (int32_t y = 0; y < TARGET_HEIGHT; y++) {
        uint32_t scratch[TARGET_WIDTH];
        ptrdiff_t stride;
        memcpy(pixels + y * TARGET_WIDTH,
               scene_fetch(stage->scene, box_at(0, y, TARGET_WIDTH, 1), scratch, &stride),
               sizeof scratch);
    }
}

static int processor_count(void)
{
    cpu_set_t set;
    return sched_getaffinity(0, sizeof set, &set) == 0 ? CPU_COUNT(&set) : 1;
}

#define STAGE_CONTENDER(id, name, threads)                                                        \
    static struct stage id;                                                                       \
    static void id##_start(void)                                                                  \
    {                                                                                             \
        stage_start(&(id), threads);                                                              \
    }                                                                                             \
    static void id##_stop(void)                                                                   \
    {                                                                                             \
        stage_stop(&(id));                                                                        \
    }                                                                                             \
    static void id##_clear(void)                                                                  \
    {                                                                                             \
        stage_clear(&(id));                                                                       \
    }                                                                                             \
    static void id##_draw(const struct workload *workload)                                        \
    {                                                                                             \
        stage_draw(&(id), workload);                                                              \
    }                                                                                             \
    static void id##_read(uint32_t *pixels)                                                       \
    {                                                                                             \
        stage_read(&(id), pixels);                                                                \
    }                                                                                             \
    const struct contender contender_##id = {                                                     \
        name, false, ALL_ROWS, ALL_ROWS, id##_start, id##_stop, id##_clear, id##_draw, id##_read, \
    }

STAGE_CONTENDER(one_thread, "1-thread", 1);
STAGE_CONTENDER(all_threads, "threads", processor_count());

uint64_t ours_hidden(void)
{
    struct scene_stats one = {0}, all = {0};
    if (one_thread.scene)
        scene_stats(one_thread.scene, &one);
    if (all_threads.scene)
        scene_stats(all_threads.scene, &all);
    return one.hidden + all.hidden;
}
