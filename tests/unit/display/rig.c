#include "rig.h"

#include <poll.h>
#include <stdlib.h>
#include <string.h>

#include "base/clock.h"
#include "unit.h"

#define TIMEOUT (20 * SECOND)

/* Half of the fetches use the scratch buffer, as the scene does for overlapping layers. */
static const uint32_t *fetch(void *data, struct box box, uint32_t *scratch, ptrdiff_t *stride)
{
    struct rig *rig = data;
    assert_false(box_is_empty(box));
    assert_true(box_covers(box_at(0, 0, rig->info->width, rig->info->height), box));
    const uint32_t *corner = rig->picture + box.y0 * RIG_SIDE + box.x0;
    *stride = RIG_SIDE;
    if (random_next(&rig->seed) & 1)
        return corner;
    *stride = box.x1 - box.x0;
    for (int32_t y = 0; y < box.y1 - box.y0; y++)
        memcpy(scratch + y * *stride, corner + y * RIG_SIDE, *stride * sizeof *scratch);
    return scratch;
}

static void shown(void *data, uint64_t ticket, uint64_t time)
{
    struct rig *rig = data;
    assert_true(ticket > rig->shown);
    rig->shown = ticket;
    rig->shown_at = time;
}

static void changed(void *data)
{
    ((struct rig *)data)->changes++;
}

void rig_start(struct rig *rig, struct display_config config)
{
    *rig = (struct rig){.picture = calloc(RIG_SIDE * RIG_SIDE, sizeof(uint32_t)), .seed = 1};
    assert_non_null(rig->picture);
    assert_true(loop_init(&rig->loop));
    struct fault fault;
    assert_true(simd_choose(NULL, &config.simd, &fault));
    struct display_listener listener = {fetch, shown, changed, .data = rig};
    rig->display = display_create(&rig->loop, &config, &listener, &fault);
    if (!rig->display)
        fail_msg("%s", fault.text);
    rig->info = display_info(rig->display);
    rig->stats = display_output(rig->display, 0).stats;
    assert_int_equal(rig->changes, 0);
}

void rig_stop(struct rig *rig)
{
    display_destroy(rig->display);
    assert_null(rig->loop.timers);
    loop_finish(&rig->loop);
    free(rig->picture);
}

uint64_t rig_draw(struct rig *rig, struct box box)
{
    struct box inside = box_intersect(box, box_at(0, 0, RIG_SIDE, RIG_SIDE));
    for (int32_t y = inside.y0; y < inside.y1; y++)
        for (int32_t x = inside.x0; x < inside.x1; x++)
            rig->picture[y * RIG_SIDE + x] = random_next(&rig->seed);
    struct region damage = {0};
    region_add(&damage, box);
    return display_show(rig->display, &damage);
}

uint64_t rig_draw_random(struct rig *rig)
{
    uint64_t ticket = 0;
    for (int left = random_between(&rig->seed, 1, 3); left > 0; left--) {
        int32_t x = random_between(&rig->seed, -8, rig->info->width);
        int32_t y = random_between(&rig->seed, -8, rig->info->height);
        int32_t width = random_between(&rig->seed, 0, rig->info->width / 2);
        int32_t height = random_between(&rig->seed, 0, rig->info->height / 2);
        ticket = rig_draw(rig, box_at(x, y, width, height));
    }
    return ticket;
}

static void turn_loop(struct rig *rig, uint64_t start)
{
    assert_true(clock_now() - start < TIMEOUT);
    assert_true(loop_dispatch(&rig->loop, 100));
}

void rig_wait(struct rig *rig, uint64_t ticket)
{
    for (uint64_t start = clock_now(); rig->shown < ticket;)
        turn_loop(rig, start);
}

void rig_settle(struct rig *rig)
{
    struct pollfd ready = {.fd = rig->loop.epoll_fd, .events = POLLIN};
    for (uint64_t start = clock_now(); rig->loop.timers || poll(&ready, 1, 0) > 0;)
        turn_loop(rig, start);
}
